#!/bin/bash
# One large stream, cut into blocks at header lines and joined again in order. mfd-view first
# numbers the graphs and leaves each with one # line, so that any form of graph file can be cut.
# usage: parallel-pipe.sh [BLOCK-SIZE] < GRAPHS > STREAM
set -euo pipefail
mfd-view -q | parallel --pipe -k --block "${1:-1M}" --recend '\n' --recstart '#' mfd-ilp -q -t 1
