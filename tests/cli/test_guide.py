"""mfd-splice --guide, known paths, and the abundances that come of them."""
import gzip
import random
import shutil
import unittest

from alignments import SKIPPING, WHOLE, length_of, molecules, pairs, sam, sam_line, shifted, transcripts_in
from harness import BUILD, ROOT, CliTest

UNUSED = (WHOLE[0], (2501, 2600), WHOLE[3])
SILENT = shifted(WHOLE, 50_000)
# Each has its id, gene, chromosome, strand and exons.
KNOWN = [("whole", "G1", "one", "+", WHOLE), ("unused", "G1", "one", "+", UNUSED),
         ("silent", "G2", "one", "-", SILENT), ("far", "G3", "two", "+", ((101, 700),))]
READS = sam(pairs(WHOLE, 60), pairs(SKIPPING, 30), pairs(shifted(WHOLE, 9000), 20, "-"))


def line(chromosome, kind, span, strand, attributes):
    return "\t".join(map(str, (chromosome, "x", kind, *span, ".", strand, ".", attributes))) + "\n"


def as_gtf(known):
    return "".join(line(chromosome, "exon", exon, strand, f'gene_id "{gene}"; transcript_id "{name}"; gene_name "N{gene}";')
                   for name, gene, chromosome, strand, exons in known for exon in exons)


def in_dialect(gene_line, transcript_line, exon_line, kind="exon"):
    lines = []
    for name, gene, chromosome, strand, exons in KNOWN:
        whole = exons[0][0], exons[-1][1]
        for what, span, form in (("gene", whole, gene_line), ("mRNA", whole, transcript_line),
                                 *((kind, exon, exon_line) for exon in exons)):
            lines += [line(chromosome, what, span, strand, form.format(t=name, g=gene))] if form else []
    return "".join(lines)


DIALECTS = {
    "RefSeq GTF": in_dialect('gene_id "{g}"; transcript_id ""; gene "N{g}"; note "a; b";', "",
                             'gene_id "{g}"; transcript_id "{t}"; db_xref "GeneID:1"; exon_number 1;'),
    "StringTie": in_dialect("", 'gene_id "{g}"; transcript_id "{t}"; ref_gene_id "R"; ref_gene_name "N{g}"; cov "1.0";',
                            'gene_id "{g}"; transcript_id "{t}"; exon_number "1";'),
    "GENCODE GFF3": in_dialect("ID={g};gene_id={g};gene_name=N{g}", "ID={t};Parent={g};gene_id={g};transcript_id={t}",
                               "ID=exon:{t}:1;Parent={t};gene_id={g};transcript_id={t};gene_name=N{g}"),
    "Ensembl GFF3": in_dialect("ID=gene:{g};Name=N{g};description=a%3Bb;gene_id={g}",
                               "ID=transcript:{t};Parent=gene:{g};Name=N-201;transcript_id={t}", "Parent=transcript:{t};Name=E1"),
    "RefSeq GFF3": in_dialect("ID=gene-{g};Name=N{g}", "ID=rna-{t};Parent=gene-{g};Name={t}",
                              "ID=exon-{t}-1;Parent=rna-{t};gene=%4E{g};transcript_id={t}"),
    "no exon lines": in_dialect("ID={g};Name=N{g}", "ID={t};Parent={g}", "Parent={t}", "CDS")}


class Guided(CliTest):
    def setUp(self):
        super().setUp()
        self.write("in.sam", READS)
        self.write("guide", as_gtf(KNOWN))

    def found(self, options="", reads="in.sam"):
        return transcripts_in(self.text(f"mfd-splice -q --guide guide {reads} | mfd-fit -q -f gtf {options}"))

    def quant(self, reads="in.sam", options="--known-only"):
        titles, *rows = self.text(f"mfd-splice -q --guide guide {reads} | mfd-fit -q {options} -f quant").splitlines()
        self.assertEqual(titles, "Name\tLength\tEffectiveLength\tTPM\tNumReads")
        return {name: tuple(map(float, numbers)) for name, *numbers in map(str.split, rows)}


class Files(Guided):
    def test_each_dialect_gives_the_same_graphs_in_any_order(self):
        clean = self.text("mfd-splice -q --guide guide in.sam")
        for name, text in DIALECTS.items():
            lines = text.splitlines(keepends=True)
            for order in (lines, random.Random(1).sample(lines, len(lines))):
                self.write("other", "##gff-version 3\n" + "".join(order))
                self.assertEqual((self.text("mfd-splice -q --guide other in.sam"), self.err), (clean, ""), name)

    def test_a_file_as_people_save_it(self):
        clean, text = self.text("mfd-splice -q --guide guide in.sam"), as_gtf(KNOWN)
        quoted = "".join(row[:row.index("gene_id")] + '"' + row[row.index("gene_id"):].replace('"', '""') + '"\n'
                         for row in text.splitlines())
        for saved in (gzip.compress(text.encode()), text.replace("\n", "\r\n"), text.encode("utf-16"), "\ufeff" + text,
                      text.replace("\t", "  "), quoted, text * 2, text.rstrip(), text + "##FASTA\n>one\nACGT\n"):
            self.assertEqual((self.text("mfd-splice -q --guide - in.sam", saved), self.err), (clean, ""), saved[:80])

    def test_an_exon_may_have_several_parents(self):
        self.write("guide", "".join(line("one", "exon", exon, "+", "Parent=a" + ",b%2Cc" * (exon in SKIPPING)) for exon in WHOLE))
        self.assertEqual({name: row[0] for name, row in self.quant().items()},
                         {"a": length_of(WHOLE), "b,c": length_of(SKIPPING)})

    def test_a_bad_transcript_costs_itself(self):
        clean = self.text("mfd-splice -q --guide guide in.sam")
        bad = as_gtf([("a", "G", "one", "+", ((10, 50), (40, 90))), ("b", "G", "one", "+", ((90, 10), (200, 300))),
                      ("c", "G", "one", "+", ((10, 50),)), ("c", "G", "one", "-", ((80, 90),))])
        self.assertEqual(self.text("mfd-splice -q --guide - in.sam", bad + "one two\n" + as_gtf(KNOWN)), clean)
        self.assertIn('stdin:1: the transcript "a" has exons that overlap (transcripts left out: 3)', self.err)
        self.assertIn("stdin:7:", self.err)

    def test_one_id_in_two_places_of_a_chromosome_is_not_fused(self):
        self.write("guide", as_gtf(KNOWN) + "".join(line("one", kind, span, "+", 'transcript_id "twice";')
                                                    for span in ((10, 90), (70_000, 70_100)) for kind in ("transcript", "exon")))
        self.assertNotIn("twice", self.quant())
        self.assertIn("two places", self.err)

    def test_names_stay_as_they_are_where_they_can(self):
        self.write("guide", as_gtf([("é 1%", "a;b", "one", "+", WHOLE)]) +
                   "".join(line("two", kind, (1, 22), "+", ids) for kind, ids in (
                       ("primary_transcript", "ID=rna-P;Parent=gene-M"), ("miRNA", "ID=rna-m;Parent=rna-P"),
                       ("exon", "Parent=rna-m"))))
        self.assertEqual([(found["transcript_id"], found["gene_id"]) for found in self.found("--known-only")],
                         [("é 1%", "a%3bb"), ("m", "M")])

    def test_one_id_on_two_chromosomes_gives_two_rows(self):
        self.write("guide", as_gtf([KNOWN[0], ("whole", "G1", "two", "+", WHOLE)]))
        self.assertEqual(list(self.quant()), ["whole", "whole_2"])
        self.assertIn('"whole_2"', self.err)

    def test_other_names_of_chromosomes_are_shown_beside_those_of_the_reads(self):
        self.run_shell("sed 's/^/chr/' guide | mfd-splice -q --guide - in.sam", status=1)
        self.assertRegex(self.err, '"chrone".*"one"')
        self.run_shell("sed -i 's/^two/chrtwo/' guide")
        self.assertIn("far", self.quant())
        self.assertRegex(self.err, '1 transcripts .*"chrtwo".*"two"')

    def test_what_is_no_whole_annotation_is_refused(self):
        self.run_shell("gzip < guide | head -c 100 > cut.gz; touch empty; samtools view -b in.sam -o in.bam")
        for name in ("cut.gz", "empty", "in.sam", "in.bam", "absent"):
            self.assertEqual(self.outcomes(f"mfd-splice --guide {name} in.sam | mfd-fit", status=1), ["invalid:0"])
            self.assertIn(name, self.err)
        self.run_shell("mfd-splice --guide guide in.sam -o guide", status=2)


class Assembly(Guided):
    def test_supported_transcripts_are_named_and_new_ones_found(self):
        whole, skipping, new_gene = self.found("--prefix S1_")
        self.assertEqual([whole[key] for key in ("transcript_id", "reference_id", "gene_id", "ref_gene_id", "ref_gene_name")],
                         ["whole", "whole", "G1", "G1", "NG1"])
        self.assertEqual(tuple(whole["exons"]), WHOLE)
        self.assertEqual((skipping["gene_id"], skipping["ref_gene_name"], skipping.get("reference_id")), ("G1", "NG1", None))
        self.assertRegex(skipping["transcript_id"], r"^S1_one:\d+-\d+:\+\.[0-9a-f]{10}$")
        self.assertEqual((new_gene["gene_id"][:7], new_gene.get("ref_gene_id")), ("S1_one:", None))

    def test_a_known_junction_without_reads_is_chance_only_at_a_low_depth(self):
        self.write("guide", as_gtf(KNOWN[:1]))
        for depth, is_written in ((4, True), (60, False)):
            self.write("gap.sam", sam(row for row in pairs(WHOLE, depth) if "600N" not in row))
            self.assertEqual("whole" in [found["transcript_id"] for found in self.found(reads="gap.sam")], is_written)

    def test_a_known_gene_of_one_exon_keeps_its_reads_in_an_intron_of_the_other_strand(self):
        nested = ((3201, 3900),)
        self.write("guide", as_gtf([("nested", "G", "one", "-", nested)]))
        self.write("in.sam", sam(pairs(WHOLE, 60), pairs(nested, 20)))
        self.assertAlmostEqual(self.quant()["nested"][3], len(pairs(nested, 20)) / 2, delta=0.5)

    def test_exons_that_overlap_on_two_strands_share_unstranded_reads_by_their_depths(self):
        for other in (((4301, 5300),), ((4101, 4500),), ((4301, 5000), (6001, 6300))):
            self.write("guide", as_gtf([KNOWN[0], ("other", "G", "one", "-", other)]))
            self.write("in.sam", sam(pairs(WHOLE, 30), pairs(other, 200, "-")))
            for name, reads in (("whole", pairs(WHOLE, 30)), ("other", pairs(other, 200))):
                self.assertAlmostEqual(self.quant()[name][3] / len(reads), 0.5, delta=0.1, msg=other)

    def test_a_transcript_without_a_strand_keeps_its_reads_beside_one_that_has_one(self):
        self.write("guide", as_gtf([("short", "G", "one", "+", ((1001, 1500),)), ("long", "H", "one", ".", ((1001, 2000),))]))
        self.write("in.sam", sam(pairs(((1001, 2000),), 60)))
        self.assertGreater(self.quant()["long"][3], 360)

    def test_tags_and_library_together_overrule_the_strand_of_the_guide(self):
        self.write("guide", as_gtf([("wrong", "G", "one", "-", WHOLE)]))
        self.write("in.sam", sam(pairs(WHOLE, 60, first_on="+")))
        self.assertEqual(self.quant()["wrong"][3], 0)

    def test_noisy_long_reads_move_to_a_known_junction_and_clean_ones_do_not(self):
        moved = ((1001, 1406), *WHOLE[1:])
        clean = [sam_line(f"m{number}", 0, moved, tags="XS:A:+") for number in range(30)]
        for reads, exons in (([row.replace("406M", "403M2I3M") for row in clean], WHOLE), (clean, moved)):
            self.write("in.sam", sam(reads))
            self.assertEqual([tuple(found["exons"]) for found in self.found()], [exons])

    def test_the_least_depth_length_and_share(self):
        for options, lengths in (("--min-depth 10", [4, 3, 4]), ("--min-depth 40", [4]), ("--min-length 1200", [4, 4]),
                                 ("--min-share 0.7", [4, 4])):
            self.assertEqual([len(found["exons"]) for found in self.found(options)], lengths, options)
        self.assertEqual(self.text("mfd-splice -q in.sam | mfd-fit | mfd-fit --min-depth 1000 -f gtf"), "")
        for wrong in ("--min-share 5", "--min-depth x", "--known-only --min-depth 1", "--known-only --model cover"):
            self.run_shell(f"mfd-fit {wrong}", status=2)

    def test_threads_and_regions_change_nothing(self):
        self.run_shell("samtools view -b in.sam -o in.bam; samtools index in.bam")
        self.assertEqual(self.text("mfd-splice -t 3 --guide guide in.bam"), self.text("mfd-splice -t 1 --guide guide < in.sam"))
        jobs = "for c in two one; do mfd-splice --guide guide --region $c in.bam; done"
        for options in ("-f gtf", "--known-only -f quant"):
            self.assertEqual(self.text(f"{jobs} | mfd-fit {options}").count("\n"),
                             self.text(f"mfd-splice --guide guide in.bam | mfd-fit {options}").count("\n"))
        self.assertEqual(transcripts_in(self.text(f"{jobs} | mfd-fit -f gtf")), self.found())

    def test_damage_stops_threads_where_it_stops_one(self):
        self.write("deep.sam", sam(*(pairs(shifted(WHOLE, 9000 * gene), 100) for gene in range(20))))
        self.run_shell("samtools view -b deep.sam -o deep.bam")
        whole = (self.dir / "deep.bam").read_bytes()
        self.write("bad.bam", whole[:len(whole) // 2] + b"x" * 50 + whole[len(whole) // 2 + 50:])
        alone = self.text("mfd-splice -t 1 bad.bam", status=1)
        self.assertGreater(alone.count("# library"), 5)
        self.assertEqual(self.text("mfd-splice -t 3 bad.bam", status=1), alone)

    @unittest.skipUnless(shutil.which("gffread"), "skipped: gffread is not installed")
    def test_gffread_takes_the_gtf_and_gives_a_guide(self):
        self.run_shell("mfd-splice -q --guide guide in.sam | mfd-fit -q -f gtf | gffread -E --keep-genes -o new; mv new guide")
        self.assertNotIn("Warning", self.err)
        self.assertEqual([("reference_id" in found) for found in self.found()], [True] * 3)


class Abundances(Guided):
    def test_each_known_transcript_has_a_row_with_its_reads(self):
        self.write("guide", as_gtf([*KNOWN, ("skipping", "G1", "one", "+", SKIPPING), ("twin", "G1", "one", "+", SKIPPING)]))
        rows = self.quant()
        self.assertEqual(list(rows), ["far", "silent", "skipping", "twin", "unused", "whole"])
        self.assertEqual([rows[name][2:] for name in ("far", "silent", "unused")], [(0, 0)] * 3)
        self.assertEqual(rows["twin"], rows["skipping"])
        self.assertAlmostEqual(sum(row[2] for row in rows.values()), 1e6, delta=0.01)
        length, effective, _, reads = rows["whole"]
        self.assertEqual(length, length_of(WHOLE))
        self.assertAlmostEqual(effective, length - 200, delta=15)
        self.assertAlmostEqual(reads / len(pairs(WHOLE, 60)), 0.5, delta=0.06)
        self.assertAlmostEqual(reads + 2 * rows["twin"][3], len(pairs(WHOLE, 60) + pairs(SKIPPING, 30)) / 2, delta=3)

    def test_the_gtf_gives_the_reads_as_prepde_computes_them(self):
        self.write("in.sam", sam(pairs(WHOLE, 60)))
        counts = {found["transcript_id"]: float(found["cov"]) * length_of(found["exons"]) / 75
                  for found in self.found("--known-only")}
        self.assertAlmostEqual(counts.pop("whole"), len(pairs(WHOLE, 60)), delta=5)
        self.assertEqual(counts, {"unused": 0, "silent": 0, "far": 0})

    def test_transcripts_that_differ_in_their_ends_stay_apart(self):
        longer = (*WHOLE[:3], (4001, 5600))
        self.write("guide", as_gtf([KNOWN[0], ("longer", "G1", "one", "+", longer)]))
        self.write("in.sam", sam(molecules(WHOLE, 60), molecules(longer, 30)))
        self.assertEqual([round(row[3], -1) for row in self.quant().values()], [30, 60])

    def test_long_reads_may_run_past_an_annotated_end(self):
        self.write("in.sam", sam(molecules(((951, 1400), *WHOLE[1:3], (4001, 4660)), 30)))
        self.assertAlmostEqual(self.quant()["whole"][3], 30, delta=0.1)

    def test_no_reads_give_zeros_and_no_guide_an_error(self):
        self.write("none.sam", sam())
        self.assertEqual([row[2:] for row in self.quant("none.sam").values()], [(0, 0)] * 4)
        self.assertEqual(self.text("mfd-splice -q in.sam | mfd-fit --known-only -f quant", status=1), "")
        self.assertIn("--guide", self.err)

    def test_a_damaged_file_leaves_no_table(self):
        self.run_shell("samtools view -b in.sam | head -c -28 > cut.bam")
        self.run_shell("mfd-splice --guide guide cut.bam | mfd-fit --known-only -f quant -o out.sf", status=1)
        self.assertEqual(list(self.dir.glob("out.sf*")), [])

    def test_the_make_rules(self):
        self.run_shell("samtools view -b in.sam -o a.bam; cp guide 'my (1).gff'")
        self.run_shell(f"make -f {ROOT}/Makefile.wrap MFD_BIN={BUILD}/bin MFD_GUIDE='my\\ (1).gff' a.gtf a.known.gtf a.quant.sf")
        self.assertEqual(self.text("grep -c reference_id a.gtf a.known.gtf"), "a.gtf:1\na.known.gtf:4\n")
        self.assertEqual(self.text("cat a.quant.sf"), self.text("mfd-splice --guide guide a.bam | mfd-fit --known-only -f quant"))


CROSSING = "a x 50\nb x 50\nx c 50\nx d 50\n"


class AnyGraph(CliTest):
    def paths(self, options, text):
        return sorted((path.get("known", ""), path["weight"], "".join(path["nodes"]))
                      for path in self.result(f"mfd-fit {options} | mfd-verify", text)["paths"])

    def test_known_paths_decide_what_the_weights_cannot(self):
        for ends in ("cd", "dc"):
            text = CROSSING + f"known\nP a x {ends[0]}\nQ b x {ends[1]} gene=G\n"
            self.assertEqual(self.paths("", text), [("P", 50, "ax" + ends[0]), ("Q", 50, "bx" + ends[1])])

    def test_they_are_no_rule(self):
        text = "a x 90\nb x 10\nx c 90\nx d 10\nknown\nP a x d\n"
        self.assertEqual(self.paths("", text), [("", 10, "bxd"), ("", 90, "axc")])
        self.assertEqual(self.outcomes("mfd-ytov | mfd-safe | mfd-ilp", text), ["optimal:2"])

    def test_known_only_weighs_each(self):
        text = "a x 9000\nb x 1000\nx c 9000\nx d 1000\na y 0\nknown\nP a x c\nQ b x d\nR a y\n"
        rows = [row.split("\t")[4:6] for row in self.text("mfd-fit --known-only -f table", text).splitlines()[1:]]
        self.assertEqual(rows, [["P", "9000"], ["Q", "1000"], ["R", "0"]])

    def test_a_known_path_must_be_a_whole_path(self):
        for row, cause in (("P a c", "no edge"), ("P a x", "no sink"), ("P x c", "no source"), ("P a z", "no node"),
                           ("P", "name node")):
            self.run_shell("mfd-view", CROSSING + f"known\n{row}\n", 1)
            self.assertRegex(self.err, f":6: .*{cause}")

    def test_a_node_may_be_called_known(self):
        text = "a known 5\nknown b 9\nstarts\nknown\n"
        self.assertIn("@mfd 2 ", self.text("mfd-view", text))
        stream = self.text("mfd-view", text + 'subpaths\nknown\n"#1 x" known b "gene_name=a b"\n')
        self.assertEqual((self.text("mfd-view", stream), self.err), (stream, ""))
        self.assertIn('\n"#1 x" known b "gene_name=a b"\n', stream)

    def test_a_stored_stream_opens(self):
        stored = (ROOT / "tests/samples/version-4.mfd").read_text()
        self.assertEqual((self.text("mfd-verify", stored), self.err), (stored, ""))
        self.assertIn('reference_id "T1"', self.text("mfd-view -f gtf", stored))
