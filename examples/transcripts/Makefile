# From RNA-seq reads to transcripts, in $(OUT)/reads.gtf.
#
#   make                                             makes up genes and their reads, also for two conditions of three
#                                                    samples, in $(OUT)/counts.tsv; and checks the results
#   make GENOME=genome.fa READS="r1.fq.gz r2.fq.gz"  takes your short reads: two files of pairs, or one of single reads
#   make GENOME=... READS=... GUIDE=genes.gtf        with an annotation; also weighs its transcripts, in $(OUT)/reads.quant.sf
#
# If you have alignments already, `mfd-splice reads.bam | mfd-fit -f gtf` is all that you need.
# In a copy of this directory, add MFD=/usr/local/share/mfd, or the path of a checkout.

MFD ?= ../..
OUT ?= build
GENOME ?= $(OUT)/genome.fa
FILES = $(or $(READS),$(OUT)/r1.fq $(OUT)/r2.fq)
MFD_GUIDE = $(if $(READS),$(GUIDE),$(OUT)/partial.gtf)

include $(MFD)/Makefile.wrap
SHELL := bash
.SHELLFLAGS := -e -o pipefail -c
.DELETE_ON_ERROR:
.PHONY: all check packages clean FORCE

all: $(if $(READS),$(OUT)/reads.gtf,check) $(if $(MFD_GUIDE),$(OUT)/reads.quant.sf)

# Outside a checkout, install these yourself.
packages:
	$(if $(MFD_NEED),$(MFD_NEED) $(MFD_BUILD_PACKAGES) hisat2 samtools $(if $(READS),,art-nextgen-simulation-tools))

# It changes when the settings do, so that no result of other reads is taken for up to date.
SETTINGS = $(call MFD_QUOTE,$(abspath $(GENOME) $(READS) $(GUIDE)))
$(OUT)/settings: FORCE | packages
	@mkdir -p $(OUT) && { cmp -s $@ <<<$(SETTINGS) || cat >$@ <<<$(SETTINGS); }

$(OUT)/genome.fa $(OUT)/truth.fa $(OUT)/treated.fa $(OUT)/truth.gtf &: genes.awk | $(OUT)/settings
	awk -v out=$(OUT) -f $<

# The made-up annotation lacks the transcripts that skip an exon, so those have to be found.
$(OUT)/partial.gtf: $(OUT)/truth.gtf
	grep -v skipping $< >$@

# truth.fa has each transcript as many times as it is expressed.
$(OUT)/r1.fq $(OUT)/r2.fq &: $(OUT)/truth.fa
	art_illumina -q -na -ss HS25 -p -l 100 -m 250 -s 30 -rs 1 -f 10 -i $< -o $(OUT)/r >$(OUT)/art.log 2>&1

$(OUT)/index.log: $(GENOME) $(OUT)/settings
	hisat2-build -q $< $(OUT)/index >$@

$(OUT)/reads.bam: $(OUT)/index.log $(FILES)
	hisat2 --dta -x $(OUT)/index $(if $(word 2,$(FILES)),-1 $(word 1,$(FILES)) -2 $(word 2,$(FILES)),-U $(FILES)) | samtools sort -o $@

# Makefile.wrap has the rules from reads.bam to reads.gtf and reads.quant.sf.
check: $(OUT)/truth.gtf $(OUT)/reads.gtf $(OUT)/counts.tsv
	awk -f check.awk $(OUT)/truth.gtf $(OUT)/reads.gtf
	awk -f switch.awk $(OUT)/counts.tsv

SAMPLES = $(foreach name,control1 control2 control3 treated4 treated5 treated6,$(OUT)/$(name).bam)

# The number in a sample's name is its seed.
$(SAMPLES): $(OUT)/%.bam: $(OUT)/index.log $(OUT)/truth.fa $(OUT)/treated.fa
	art_illumina -q -na -ss HS25 -p -l 100 -m 250 -s 30 -rs $$(tr -d a-z <<<$*) -f 10 \
	  -i $(OUT)/$(if $(findstring treated,$*),treated,truth).fa -o $(OUT)/$*. >$(OUT)/$*.log 2>&1
	hisat2 --quiet --dta -x $(OUT)/index -1 $(OUT)/$*.1.fq -2 $(OUT)/$*.2.fq | samtools sort -o $@

$(OUT)/counts.tsv: $(OUT)/partial.gtf $(SAMPLES) | $(MFD_BIN)/mfd-splice
	$(MFD_BIN)/mfd-splice -q --guide $< --samples $(SAMPLES) | $(MFD_BIN)/mfd-fit -f counts -o $@

clean:
	rm -rf $(OUT)
