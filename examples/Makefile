# An assembler's Makefile: transcripts from each graph file here, exact or fitted.
# Run it in a copy of this directory, as: make -j MFD=/usr/local/share/mfd

MFD ?= ..
MFD_STAGES = mfd-correct
MFD_TIME_LIMIT = 10
include $(MFD)/Makefile.wrap

all: genes.paths subpaths.mfd.gz counts.fit.tsv
