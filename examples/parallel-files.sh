#!/bin/sh
# A job for each file: FILE gives FILE.mfd.gz. Run it again after an interruption or a failure,
# with the same files in the same order, and only what is missing is done.
# usage: parallel-files.sh JOBLOG FILE...
set -eu
joblog=$1
shift
parallel --joblog "$joblog" --resume --resume-failed mfd-ilp -q -t 1 -o {}.mfd.gz -- {} ::: "$@"
