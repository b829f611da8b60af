# Makes up a chromosome with 12 genes on alternating strands, and writes genome.fa, truth.gtf and
# truth.fa into the directory `out`. Each gene has a second transcript that skips an exon, except
# every fourth, which has only one exon. In treated.fa, gene 5 has switched to that second one.
# The generator is its own, since those of the awks differ.
function draw(choices) {
  state = state * 48271 % 2147483647
  return state % choices
}

function bases(count,    text) {
  while (count-- > 0) text = text substr("ACGT", draw(4) + 1, 1)
  return text
}

function transcript(name, skipped, copies,    exon, sequence, treated) {
  for (exon = 1; exon <= exons; exon++) {
    if (exon == skipped) continue
    sequence = sequence substr(genome, first[exon], last[exon] - first[exon] + 1)
    print "chr1", "truth", "exon", first[exon], last[exon], ".", strand, ".",
      "gene_id \"gene" gene "\"; transcript_id \"" name "\"; copies \"" copies "\";" > (out "/truth.gtf")
  }
  treated = gene != 5 ? copies : skipped ? 12 : 2
  while (treated-- > 0) print ">" name "_" treated "\n" sequence > (out "/treated.fa")
  while (copies-- > 0) print ">" name "_" copies "\n" sequence > (out "/truth.fa")
}

BEGIN {
  OFS = "\t"
  state = 1
  for (gene = 1; gene <= 12; gene++) {
    genome = genome bases(2000)
    strand = gene % 2 ? "+" : "-"
    exons = gene % 4 ? 5 + draw(4) : 1
    for (exon = 1; exon <= exons; exon++) {
      if (exon > 1) genome = genome (strand == "+" ? "GT" : "CT") bases(300 + draw(900)) (strand == "+" ? "AG" : "AC")
      first[exon] = length(genome) + 1
      genome = genome bases(exons == 1 ? 1500 : exon == 1 || exon == exons ? 400 : 90 + draw(100))
      last[exon] = length(genome)
    }
    transcript("gene" gene ".whole", 0, 5 + draw(10))
    if (exons > 1) transcript("gene" gene ".skipping", 2 + draw(exons - 2), 3 + draw(4))
  }
  print ">chr1\n" genome bases(2000) > (out "/genome.fa")
}
