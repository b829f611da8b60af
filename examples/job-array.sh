#!/bin/sh
# A job array: task I of N solves every N-th graph, and `join` merges the shards in input order.
# usage: job-array.sh task GRAPHS I N     (under Slurm, I is $SLURM_ARRAY_TASK_ID of --array=1-N)
#        job-array.sh join GRAPHS N > STREAM
set -eu
graphs=$2
if [ "$1" = task ]; then
  exec mfd-ilp -q --shard "$3/$4" -o "$graphs.$3.mfd" -- "$graphs"
fi

# Graph i lies in shard i mod N + 1, so taking a record from each shard in turn restores the order.
SHARDS="$graphs" awk -v count="$3" 'BEGIN {
  do {
    copied = 0
    for (shard = 1; shard <= count; shard++) {
      file = ENVIRON["SHARDS"] "." shard ".mfd"
      while ((status = (getline line < file)) > 0) {
        print line
        copied = 1
        if (line ~ /^@end /) break
      }
      if (status < 0) {
        print "job-array.sh: cannot read " file > "/dev/stderr"
        exit 1
      }
    }
  } while (copied)
}'
