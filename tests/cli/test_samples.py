"""mfd-splice --samples, and the matrices of counts."""
import shutil
import unittest

from alignments import (SKIPPING, WHOLE, chains_in, introns_of, molecules, pairs, piece, sam, sam_line, shifted,
                        transcripts_in)
from harness import ROOT, CliTest
from test_guide import KNOWN, as_gtf

OTHER = shifted(WHOLE, 9000)


def count_of(*groups):
    return sum(map(len, groups)) // 2


class Samples(CliTest):
    def matrix(self, command, kind="counts"):
        """The titles, and the counts of each row by its id."""
        titles, *rows = (row.split("\t") for row in self.text(f"{command} -f {kind}").splitlines())
        first = 2 if kind == "counts" else 1
        return titles, {row[0]: [*map(int, row[first:])] for row in rows}

    def assert_near(self, found, expected, share=0.2):
        self.assertEqual([abs(one - other) <= share * other + 1 for one, other in zip(found, expected)], [True] * len(expected),
                         f"{found} for {expected}")


class ThreeSamples(Samples):
    def setUp(self):
        super().setUp()
        self.reads = {"b": (pairs(WHOLE, 120), pairs(SKIPPING, 0), pairs(OTHER, 20, chromosome="two")),
                      "a": (pairs(WHOLE, 40, seed=2), pairs(SKIPPING, 120), []), "none": ([], [], [])}
        for name, groups in self.reads.items():
            self.run_shell(f"samtools view -b -o {name}.bam; samtools index {name}.bam", sam(*groups))
        self.write("guide", as_gtf(KNOWN))
        self.run_shell("mfd-splice --guide guide --samples b.bam a.bam none.bam | mfd-fit -o all.mfd")

    def test_each_sample_has_its_counts(self):
        self.assertIn("none: found no aligned read", self.err)
        titles, rows = self.matrix("mfd-view all.mfd")
        self.assertEqual(titles, ["transcript_id", "gene_id", "b", "a", "none"])
        for found, transcript in zip(rows.values(), (1, 2, 0), strict=True):
            self.assert_near(found, [count_of(groups[transcript]) for groups in self.reads.values()])
        titles, genes = self.matrix("mfd-view all.mfd", "gene-counts")
        self.assertEqual(titles, ["gene_id", "b", "a", "none"])
        self.assert_near(genes["G1"], [count_of(*groups[:2]) for groups in self.reads.values()], 0.005)

    def test_one_fit_gives_every_output(self):
        _, rows = self.matrix("mfd-view all.mfd")
        together = transcripts_in(self.text("mfd-view -f gtf all.mfd"))
        alone = [transcripts_in(self.text(f"mfd-view --tpm -f gtf --sample {name} all.mfd")) for name in self.reads]
        for at, found in enumerate(together):
            self.assertAlmostEqual(sum(float(own[at]["cov"]) for own in alone), float(found["cov"]))
        self.assertAlmostEqual(sum(float(found["TPM"]) for found in alone[1]), 1e6, delta=0.01)
        quant = [row.split("\t") for row in self.text("mfd-view -f quant --sample a all.mfd").splitlines()[1:]]
        self.assertEqual({row[0]: round(float(row[4])) for row in quant}, {name: counts[1] for name, counts in rows.items()})
        for options, cause in (("-f quant", "--sample"), ("-f gtf --sample c", 'no sample "c"')):
            self.assertEqual(self.text(f"mfd-view {options} all.mfd", status=1), "")
            self.assertIn(cause, self.err)
        self.run_shell("mfd-view --sample a all.mfd", status=2)

    def test_known_only_has_a_row_for_every_known_transcript(self):
        _, rows = self.matrix("mfd-fit --known-only all.mfd")
        self.assertEqual({name: any(counts) for name, counts in rows.items()},
                         {"far": False, "silent": False, "unused": False, "whole": True})

    def test_ids_and_counts_follow_neither_order_nor_threads_nor_regions(self):
        _, rows = self.matrix("mfd-splice -t 1 --samples b.bam a.bam | mfd-fit -t 1")
        self.assertEqual(self.matrix("mfd-splice -t 3 --samples a.bam b.bam | mfd-fit -t 3")[1],
                         {name: counts[::-1] for name, counts in rows.items()})
        self.assertEqual(self.matrix("for c in two one; do mfd-splice --samples --region $c b.bam a.bam; done | mfd-fit")[1],
                         rows)

    def test_streams_that_do_not_fit_together_give_no_matrix(self):
        for command, cause in (("cat all.mfd all.mfd", "comes twice"),
                               ("{ cat all.mfd; mfd-splice --samples a.bam | mfd-fit; }", "different samples")):
            self.assertEqual(self.text(f"{command} | mfd-view -f counts", status=1), "")
            self.assertIn(cause, self.err)

    def test_one_sample_gives_what_it_gave_alone(self):
        def found(options):
            gtf = self.text(f"mfd-splice {options} a.bam | mfd-fit -f gtf")
            return [(own["exons"], own["cov"]) for own in transcripts_in(gtf)]
        self.assertEqual(found("--samples"), found(""))
        self.assertEqual(len(found("")), 2)

    def test_a_sheet_names_samples_and_joins_lanes(self):
        self.run_shell("mkdir lanes; samtools view -b b.bam one -o lanes/1.bam; samtools view -b b.bam two -o 'lanes/2 .bam'")
        _, rows = self.matrix("mfd-splice --samples b.bam a.bam | mfd-fit")
        for sheet in ("x\tlanes/1.bam\n=y\ta.bam\nx\tlanes/2 .bam\n", '# made today\nx 1.bam "2 .bam"\n\n=y ../a.bam',
                      "\ufeffCondition,Sample ID,BAM\r\nill,x,1.bam\r\nill,x,2 .bam\r\nwell,=y,a.bam\r\n,,\r\n",
                      "id;sample;bam1;bam2\n1;x;1.bam;2 .bam\n2;=y;a.bam\n", "sample,file\nx,1.bam,2 .bam\n=y,a.bam\n"):
            self.write("lanes/sheet", sheet)
            self.assertEqual(self.matrix("mfd-splice --sample-sheet lanes/sheet | mfd-fit"),
                             (["transcript_id", "gene_id", "x", "'=y"], rows))
        for sheet, cause in (("x\n", "sheet:1: the row lacks"), ("x a.bam\ny c.bam\n", 'sheet:2: there is no file "c.bam"'),
                             ("", "no sample")):
            self.write("sheet", sheet)
            self.run_shell("mfd-splice --sample-sheet sheet", status=1)
            self.assertIn(cause, self.err)

    def test_two_samples_of_one_name_are_an_error(self):
        self.run_shell("mkdir d; cp a.bam d; mfd-splice --samples a.bam b.bam d/a.bam", status=2)
        self.assertIn('a.bam and d/a.bam would both be the sample "a"', self.err)

    def test_a_damaged_file_is_named_and_leaves_no_matrix(self):
        for damage in ("head -c -28 a.bam", "head -c 50 a.bam"):
            self.assertEqual(self.text(f"{damage} > bad.bam; mfd-splice --samples b.bam bad.bam | mfd-fit -f counts", status=1),
                             "")
            self.assertIn("bad.bam", self.err)

    def test_a_job_that_cannot_start_leaves_no_matrix(self):
        for jobs in ("for c in one three; do mfd-splice --samples --region $c a.bam b.bam; done",
                     "mfd-splice --sample-sheet absent"):
            self.assertEqual(self.text(f"{{ {jobs} || true; }} | mfd-fit -f counts", status=1), "")

    def test_a_header_may_lack_the_chromosome_of_a_job(self):
        self.run_shell("samtools view -h a.bam | grep -v SN:two | samtools view -b -o c.bam; samtools index c.bam")
        _, rows = self.matrix("mfd-splice --samples --region two c.bam b.bam | mfd-fit")
        self.assertEqual([*rows.values()], [[0, count_of(self.reads["b"][2])]])

    def test_short_and_long_reads_are_not_mixed(self):
        self.assertEqual(self.text("mfd-splice --samples a.bam - | mfd-fit -f counts", sam(molecules(WHOLE, 30)), 1), "")
        self.assertIn('"stdin" has long reads', self.err)

    def test_many_files(self):
        self.run_shell("for n in {1..200}; do ln -s a.bam s$n.bam; done")
        _, rows = self.matrix("ulimit -n 256; mfd-splice --samples s*.bam | mfd-fit", "gene-counts")
        self.assertEqual([*rows.values()], [[count_of(*self.reads["a"])] * 200])
        self.run_shell("ulimit -n 100; mfd-splice --samples s*.bam", status=1)
        self.assertIn("ulimit -n", self.err)

    def test_other_stages_pass_the_samples_on(self):
        stream = (self.dir / "all.mfd").read_text()
        self.assertEqual(self.text("mfd-verify all.mfd"), stream)
        self.assertEqual(self.text("mfd-fit all.mfd"), stream)
        self.assertEqual(self.matrix("mfd-correct all.mfd | mfd-ytov | mfd-fit"), self.matrix("mfd-view all.mfd"))
        self.assertIn("support", self.text("mfd-fit --bootstrap 3 all.mfd | mfd-view --support 0.5 --sample a -f gtf"))

    @unittest.skipUnless(shutil.which("Rscript"), "skipped: R is not installed")
    def test_r_reads_the_matrix_as_whole_numbers(self):
        script = 'x <- as.matrix(read.delim("counts.tsv", row.names = 1)[, -1]); cat(typeof(x), dim(x), colnames(x))'
        self.assertEqual(self.text(f"mfd-view -f counts all.mfd > counts.tsv; Rscript -e '{script}'"), "integer 3 3 b a none")


class Evidence(Samples):
    def chains(self, samples):
        for number, groups in enumerate(samples):
            self.write(f"{number}.sam", sam(*groups))
        return chains_in(self.text("mfd-splice --samples *.sam | mfd-fit -f gtf"))

    def test_what_one_sample_of_many_has_is_kept(self):
        retaining = shifted((WHOLE[0], (2001, 3120), WHOLE[3]), 9000)
        samples = [[pairs(WHOLE, 100, seed=seed), pairs(OTHER, 50, seed=seed)] for seed in range(24)]
        samples[7] += [pairs(SKIPPING, 20), pairs(retaining, 25)]
        self.assertEqual(self.chains(samples), sorted(("+", introns_of(exons)) for exons in (WHOLE, SKIPPING, OTHER, retaining)))

    def test_shares_that_move_tell_which_exons_go_together(self):
        """The two choices lie further apart than a fragment, and in all samples together each is half and half."""
        middle = (3001, 4500)
        for ends in (((5001, 5500), (6001, 6500)), ((6001, 6500), (5001, 5500))):
            first, second = ((1001, 1500), middle, ends[0]), ((2001, 2500), middle, ends[1])
            self.assertEqual(self.chains([[pairs(first, 80), pairs(second, 20)],
                                          [pairs(first, 20, seed=2), pairs(second, 80, seed=2)]]),
                             sorted(("+", introns_of(exons)) for exons in (first, second)))

    def test_each_sample_has_its_own_library(self):
        lone = ((20_001, 21_000),)
        singles = [sam_line(f"s{at}", 16 * (at % 2), piece(exons, at // 4, at // 4 + 50), tags="XS:A:+")
                   for exons, bases in ((WHOLE, 1220), (lone, 950)) for at in range(4 * bases)]
        stranded = [[pairs(exons, 200, first_on=side) for exons in (WHOLE, lone)] for side in "+-"]
        self.assertEqual(self.chains([*stranded, [singles]]), [("+", ()), ("+", introns_of(WHOLE))])
        self.assertRegex(self.err,
                         "(?s)0: .*75 bases, paired.*stranded, forward.*1: .*stranded, reverse.*2: .*50 bases; unstranded")
        _, rows = self.matrix("mfd-splice --samples *.sam | mfd-fit")
        self.assert_near([count for counts in rows.values() for count in counts], [1693, 1693, 4880, 1333, 1333, 3800], 0.01)

    def test_long_reads(self):
        self.chains([[molecules(WHOLE, 30), molecules(SKIPPING, 9)], [molecules(SKIPPING, 24)]])
        _, rows = self.matrix("mfd-splice --samples *.sam | mfd-fit")
        self.assert_near([count for counts in sorted(rows.values()) for count in counts], [9, 24, 30, 0])


class Text(CliTest):
    def test_the_counts_and_weights_must_suit_the_samples(self):
        stored = (ROOT / "tests/samples/version-4-samples.mfd").read_text()
        self.assertEqual((self.text("mfd-verify", stored), self.err), (stored, ""))
        self.assertEqual(self.text("mfd-view -f gene-counts", stored), "gene_id\treads\ttreated\nG1\t9\t8\n")
        graph = "a b 5\nsamples\nx 100 250\ny long\nreads\n"
        for text, cause in ((graph + "5 a b\n", "each of the 2 samples"), (graph + "1:2:3 a\n", "each of the 2 samples"),
                            (graph.replace("y", "x"), "two samples"), (graph.replace(" 250", ""), "is no sample")):
            self.run_shell("mfd-view", text, 1)
            self.assertIn(cause, self.err)
