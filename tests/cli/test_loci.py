"""From alignments to transcripts: a gene's result does not depend on its neighbours or on stray reads."""
import random

from alignments import SKIPPING, WHOLE, introns_of, molecules, pairs, sam, sam_line, shifted, transcripts_in
from harness import CliTest

APART = 20_000
ASSEMBLE = "mfd-splice -q | mfd-fit -f gtf"


def genes(count, depth):
    return [line for number in range(count) for line in pairs(shifted(WHOLE, APART * number), depth)]


def joins(count, reads):
    """Reads from each gene's third exon into the next one's second."""
    blocks = ((3086, 3120), (APART + 2001, APART + 2040))
    return [sam_line("join", 0, shifted(blocks, APART * number), tags="XS:A:+") for number in range(count - 1)] * reads


def row_of_genes(depths, link):
    """The record of genes of three exons, whose middle ones are chained by so many reads."""
    edges, nodes, reads = [], [], []
    for gene, depth in enumerate(depths):
        a, b, c = (f"{letter}{gene}" for letter in "abc")
        nodes += [f"{name} {depth} exon=c:{APART * gene + 1000 * at + 1}-{APART * gene + 1000 * at + 300}"
                  for at, name in enumerate((a, b, c))]
        edges += [f"{a} {b} {depth}", f"{b} {c} {depth}"] + [f"b{gene - 1} {b} {link}"] * (gene > 0)
        reads += [f"{2 * depth} {a}", f"{depth} {a} {b}", f"{2 * depth} {b}", f"{depth} {b} {c}", f"{2 * depth} {c}"]
        reads += [f"{link} b{gene - 1} {b}"] * (gene > 0)
    return "\n".join(["# library=short read_length=100 name = row", *edges, "nodes", *nodes, "reads", *reads, ""])


class LocusTest(CliTest):
    def assemble(self, *groups):
        return transcripts_in(self.text(ASSEMBLE, sam(*groups)))

    def assert_single_exons(self, found, *expected):
        """Each is an exon and its reads."""
        singles = sorted((one["exons"][0], float(one["cov"])) for one in found if len(one["exons"]) == 1)
        self.assertEqual(len(singles), len(expected), found)
        for (exon, cov), (true_exon, reads) in zip(singles, expected):
            self.assertLess(abs(exon[0] - true_exon[0]) + abs(exon[1] - true_exon[1]), 30, found)
            self.assertAlmostEqual(cov, reads, delta=0.2 * reads, msg=found)


class ChainedGenes(LocusTest):
    def test_genes_that_strays_chain_are_loci_of_their_own(self):
        found = transcripts_in(self.text("mfd-splice | mfd-fit -f gtf", sam(genes(200, 40), joins(200, 1))))
        self.assertRegex(self.err, r"19\d stray links between genes")
        self.assertEqual(len({transcript["gene_id"] for transcript in found}), 200)
        for transcript, alone in zip(found, self.assemble(genes(200, 40)), strict=True):
            self.assertEqual(transcript["exons"], alone["exons"])
            self.assertAlmostEqual(float(transcript["cov"]), float(alone["cov"]), delta=0.5)

    def test_one_stray_read_fuses_no_thin_genes(self):
        self.assertEqual(sorted(introns_of(transcript["exons"]) for transcript in self.assemble(genes(30, 15), joins(30, 1))),
                         [introns_of(shifted(WHOLE, APART * number)) for number in range(30)])

    def test_genes_that_many_reads_chain_all_get_their_transcript(self):
        found = {introns_of(transcript["exons"]): transcript for transcript in self.assemble(genes(200, 40), joins(200, 6))}
        self.assertEqual((len({transcript["gene_id"] for transcript in found.values()}), self.err), (1, ""))
        for number in range(200):
            self.assertAlmostEqual(float(found[introns_of(shifted(WHOLE, APART * number))]["cov"]), 38, delta=8)

    def test_a_fit_does_not_depend_on_the_depth_of_a_gene_far_away(self):
        def far_paths(first_depth):
            paths = self.result("mfd-fit | mfd-verify", row_of_genes([first_depth] + [40] * 7, 4))["paths"]
            return {tuple(path["nodes"]): path["weight"] for path in paths if int(path["nodes"][0][1:]) > 2}
        beside_thin = far_paths(50)
        self.assertLessEqual({(f"a{gene}", f"b{gene}", f"c{gene}") for gene in range(3, 8)}, beside_thin.keys())
        self.assertEqual(far_paths(50_000), beside_thin)

    def test_a_limit_on_paths_holds_for_the_whole_locus(self):
        paths = self.result("mfd-fit -k 2", row_of_genes([40, 400, 40, 900], 1))["paths"]
        self.assertEqual([path["nodes"] for path in paths], [["a3", "b3", "c3"], ["a1", "b1", "c1"]])

    def test_a_deep_gene_does_not_fuse_the_two_after_it(self):
        exons = [shifted(WHOLE, APART * number) for number in range(3)]
        blocks = ((4566, 4600), (APART + 2001, APART + 2040))
        strays = [sam_line("join", 0, shifted(blocks, by), tags="XS:A:+") for by in (0, APART)]
        found = self.assemble(pairs(exons[0], 3000), pairs(exons[1], 40), pairs(exons[2], 40), strays)
        self.assertEqual([introns_of(transcript["exons"]) for transcript in found], list(map(introns_of, exons)))

    def test_a_crowd_of_reads_in_one_gene_moves_no_base_of_another(self):
        thin, stray = pairs(shifted(WHOLE, APART), 30) + pairs(shifted(SKIPPING, APART), 15), joins(2, 1)
        beside_crowd = self.assemble(pairs(WHOLE, 40), stray, thin, pairs(shifted(WHOLE, 3700 + APART), 300) * 30)
        self.assertEqual([transcript["exons"] for transcript in beside_crowd[1:3]], [one["exons"] for one in self.assemble(thin)])

    def test_nor_does_it_blur_the_ends_of_long_reads(self):
        thin = [sam_line("r", 0, [(1001, 1400), (2001, end)], tags="XS:A:+") for end in (2500, 4500)] * 10
        bridge = [sam_line("bridge", 0, [(4401, 4500), (100_001, 100_400)], tags="XS:A:-")]
        crowd = [sam_line("r", 0, [(100_001, 100_400), (101_001, 101_600)], tags="XS:A:-")] * 70_000
        self.assertEqual([one["exons"] for one in self.assemble(thin, bridge, crowd) if one["strand"] == "+"],
                         [one["exons"] for one in self.assemble(thin)])

    def test_the_record_and_the_summary_say_what_a_limit_cut_short(self):
        stream = self.text("mfd-fit", row_of_genes([40] * 1500, 30))
        self.assertIn("limit on work cut the search short", self.err)
        self.assertIn("raise --effort", self.result("mfd-view", stream)["reason"])
        self.assertIn("cut_short\t1\n", self.text("mfd-view --summary", stream))

    def test_loci_without_a_transcript_are_counted(self):
        lone = sam_line("r", 0, [(9001, 9040), (9501, 9535)], tags="XS:A:+")
        self.assertEqual(len(self.assemble(pairs(WHOLE, 30), [lone])), 1)
        self.assertRegex(self.err, "^mfd-fit: loci without a transcript.*: 1\n$")


class StrayJunctions(LocusTest):
    def test_they_do_not_cut_up_a_deep_exon(self):
        rng, gene = random.Random(1), ((1001, 5000),)
        for lines, signs in ((pairs(gene, 1500), "+-"), (pairs(gene, 1500, first_on="+"), "+"), (molecules(gene, 1500), "+-")):
            strays = []
            for _ in range(300):
                first = rng.randrange(2500, 3500)
                second = first + rng.randrange(100, 1000)
                blocks = [(first, first + 39), (second, second + 39)]
                strays.append(sam_line("stray", 0, blocks, tags=f"XS:A:{rng.choice(signs)}"))
            stream = self.text("mfd-splice --reads " + ("short" if len(lines) > 1500 else "long"), sam(lines, strays))
            self.assertRegex(self.err, r"\d{3} weak junctions")
            self.assertLess(len(stream), 2000)
            (found,) = transcripts_in(self.text("mfd-fit -f gtf", stream))
            self.assertEqual(len(found["exons"]), 1)

    def test_a_thin_gene_keeps_its_junctions_opposite_a_deep_one(self):
        thin = ((4201, 4500), (6001, 6400))
        found = self.assemble(pairs(WHOLE, 5000, first_on="+"), pairs(thin, 6, "-", first_on="-"))
        self.assertEqual([introns_of(transcript["exons"]) for transcript in found], [introns_of(WHOLE), introns_of(thin)])

    def test_a_stray_on_the_other_strand_does_not_drown_a_junction(self):
        forward, reverse = ((1001, 1400), (2001, 2400)), ((1601, 2040), (3501, 4000))
        stray = sam_line("stray", 0, [(1371, 1400), (2001, 2040), (3501, 3530)], tags="XS:A:-")
        found = self.assemble(pairs(forward, 100, first_on="+"), pairs(reverse, 500, "-", first_on="-"), [stray])
        self.assertEqual([introns_of(transcript["exons"]) for transcript in found], [introns_of(forward), introns_of(reverse)])


class LongReadsOfOneExon(LocusTest):
    def test_neighbours_whose_ends_overlap_or_nearly_touch_stay_two(self):
        for begin in (2101, 2191, 2241):
            for spliced in ([], molecules(((601, 700), (8001, 8600)), 3)):
                left, right = (1001, 2200), (begin, 3400)
                found = self.assemble(molecules((left,), 12), molecules((right,), 9), spliced)
                self.assert_single_exons(found, (left, 12), (right, 9))

    def test_they_stay_beside_a_few_spliced_reads(self):
        gene = (1001, 2600)
        for blocks in ([(1005, 1500), (1601, 2600)], [(1005, 2600), (4001, 4300)], [(201, 400), (1801, 2600)]):
            for spliced in (1, 2):
                strays = [sam_line("stray", 0, blocks, tags="XS:A:+")] * spliced
                self.assert_single_exons(self.assemble(molecules((gene,), 18), strays), (gene, 18))

    def test_ragged_reads_stay_beside_one_spliced_read(self):
        ragged = [sam_line("r", 0, [(1001 + 70 * number, 2600)]) for number in range(9)]
        (found,) = self.assemble(ragged, [sam_line("stray", 0, [(1005, 1500), (1601, 2600)], tags="XS:A:+")])
        self.assertEqual(found["exons"], [(1001, 2600)])

    def test_one_stays_beside_a_deep_spliced_gene_that_it_overlaps(self):
        gene = (4551, 5800)
        found = self.assemble(molecules(WHOLE, 90), molecules((gene,), 24))
        self.assert_single_exons(found, (gene, 24))
        self.assertEqual(tuple(found[0]["exons"]), WHOLE)

    def test_broken_reads_in_a_last_exon_make_none(self):
        found = self.assemble(molecules(WHOLE, 30), [sam_line("broken", 0, [(4201, 4600)])] * 12)
        self.assertEqual([(tuple(transcript["exons"]), round(float(transcript["cov"]))) for transcript in found], [(WHOLE, 42)])
