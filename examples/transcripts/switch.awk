# Reads a matrix of counts with three control samples and then three treated ones. Lists the
# transcripts whose share of their gene is higher in every treated sample than in any control, by a
# tenth at least. Fails unless that is just the one that was made to switch.
BEGIN { FS = "\t" }

NR > 1 {
  gene[$1] = $2
  for (sample = 1; sample <= 6; sample++) total[$2, sample] += count[$1, sample] = $(sample + 2)
}

END {
  for (id in gene) {
    control = 0
    treated = 1
    for (sample = 1; sample <= 6; sample++) {
      share = count[id, sample] / (total[gene[id], sample] + 1e-9)
      if (sample <= 3 && share > control) control = share
      if (sample > 3 && share < treated) treated = share
    }
    if (treated < control + 0.1) continue
    printf "%s of %s: switched from at most %.0f%% to at least %.0f%%\n", id, gene[id], 100 * control, 100 * treated
    if (gene[id] == "gene5" && id != "gene5.whole") right++
    else wrong++
  }
  if (!right) print "the switch in gene5 was MISSED"
  exit right != 1 || wrong
}
