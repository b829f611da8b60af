#!/bin/sh
# A job array: task I of N solves every N-th graph, and `join` merges the shards in input order.
# usage: job-array.sh task GRAPHS I N     (under Slurm, I is $SLURM_ARRAY_TASK_ID of --array=1-N)
#        job-array.sh join GRAPHS N > STREAM
set -eu
graphs=$2
if [ "$1" = task ]; then
  exec mfd-ilp -q --shard "$3/$4" -o "$graphs.$3.mfd" -- "$graphs"
fi

# The graph of index i lies in shard i mod N + 1. Indices may have gaps and come in any order, so the
# input says which is next. The tasks have already reported its faults.
mfd-view -q -f tsv -- "$graphs" 2>/dev/null | SHARDS="$graphs" awk -F '\t' -v count="$3" '
  function fail(message) {
    print "job-array.sh: " message > "/dev/stderr"
    failed = 1
    exit 1
  }
  # Every task writes the records that could not be read, so those of other shards are passed over.
  function take(shard,   file, header, line, status, words, is_own) {
    file = ENVIRON["SHARDS"] "." shard ".mfd"
    while ((status = (getline header < file)) > 0 && (getline line < file) > 0) {
      split(line, words, "index=")
      is_own = words[2] % count + 1 == shard
      if (is_own) print header ORS line
      while (line !~ /^@end / && (getline line < file) > 0) if (is_own) print line
      if (is_own) return words[2] + 0
    }
    if (status < 0) fail("cannot read " file)
    return "none"
  }
  NR > 1 && take($1 % count + 1) != $1 { fail("graph " $1 " is not in its place in the shards") }
  END {
    for (shard = 1; shard <= count && !failed; shard++)
      if (take(shard) != "none") fail("shard " shard " holds graphs that the input does not")
  }'
