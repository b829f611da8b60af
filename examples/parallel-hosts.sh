#!/bin/bash
# As parallel-pipe.sh, on several hosts. Each needs mfd-ilp on its PATH, or MFD_ILP set to its path.
# usage: parallel-hosts.sh SSHLOGIN[,SSHLOGIN...] [BLOCK-SIZE] < GRAPHS > STREAM
set -euo pipefail
mfd-view -q | parallel --sshlogin "$1" --pipe -k --block "${2:-1M}" --recend '\n' --recstart '#' \
  "${MFD_ILP:-mfd-ilp}" -q -t 1
