# Reads the true transcripts and those that were found, both as GTF. Fails unless each is found with
# its very introns, its strand if it has introns, and a TPM within a third of the true one, and
# nothing else is.
function attribute(key) {
  return match($9, key " \"[^\"]*") ? substr($9, RSTART + length(key) + 2, RLENGTH - length(key) - 2) : ""
}

BEGIN { FS = "\t" }

FNR == 1 { file++ }

{ id = file SUBSEP attribute("transcript_id") }

$3 == "transcript" { tpm[id] = attribute("TPM") + 0 }

$3 == "exon" && (id in last) { introns[id] = introns[id] $7 last[id] "^" $4 }

$3 == "exon" && !(id in last) {
  order[file, ++count[file]] = id
  first[id] = $4
  if (file == 1) total += copies[id] = attribute("copies")
}

$3 == "exon" { last[id] = $5 }

END {
  for (at = 1; at <= count[1]; at++) {
    truth = order[1, at]
    found = 0
    for (other = 1; other <= count[2]; other++) {
      id = order[2, other]
      if (introns[id] == introns[truth] && first[id] < last[truth] && first[truth] < last[id]) found = tpm[id]
    }
    due = 1e6 * copies[truth] / total
    good = 3 * found >= 2 * due && 3 * found <= 4 * due
    printf "%s: %s; TPM %.0f for %.0f\n", substr(truth, 3), good ? "found" : "MISSED", found, due
    if (!good) failed = 1
  }
  if (count[1] != count[2]) print count[2] + 0 " transcripts were found for " count[1] " true ones"
  exit failed || count[1] != count[2]
}
