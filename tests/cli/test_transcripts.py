"""mfd-fit's model of transcripts, and the GTF that comes of it."""
import itertools
import math
import random
import shutil
import unittest
from collections import Counter

from alignments import SKIPPING, WHOLE, chains_in, introns_of, molecules, pairs, sam, sam_line, shifted, transcripts_in
from harness import BUILD, ROOT, CliTest

GENES = sam(pairs(WHOLE, 900), pairs(SKIPPING, 300), pairs(shifted(WHOLE, 9000), 300, "-"), pairs(((30_001, 31_000),), 500))


class TinyGene:
    """Five exons and their long reads, with the cost that mfd-algorithms(7) gives, by plain sums over lists."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.lengths = [rng.randint(150, 400) for _ in range(5)]
        routes = [(0, *inner, 4) for size in range(4) for inner in itertools.combinations((1, 2, 3), size)]
        self.reads = Counter()
        for route in [routes[-1], *rng.sample(routes[:-1], rng.randint(1, 2))]:
            self.reads.update(route[rng.choice([0, 0, rng.randrange(len(route) - 1)]):] for _ in range(rng.randint(8, 40)))
        self.links = Counter(link for read in self.reads.elements() for link in zip(read, read[1:]))
        self.depths = Counter(node for read in self.reads.elements() for node in read)
        self.routes = [route for route in routes if set(zip(route, route[1:])) <= set(self.links)]

    def text(self):
        nodes = (f"{node} {self.depths[node]} exon=c:{1000 * node + 1}-{1000 * node + length} strand=+\n"
                 for node, length in enumerate(self.lengths))
        return ("# library=long name = g\n" + "".join(f"{u} {v} {n}\n" for (u, v), n in self.links.items()) + "nodes\n" +
                "".join(nodes) + "reads\n" + "".join(f"{n} {' '.join(map(str, read))}\n" for read, n in self.reads.items()))

    def chance(self, read, route):
        if route[-len(read):] != read:
            return 0
        length = sum(self.lengths[node] for node in route)

        def of_end(whole, distance, bases):
            near = 30 / (30 + distance) - 30 / (30 + distance + bases)
            return whole * near * (30 + length) / length + (1 - whole) * bases / length
        return (of_end(0.4, sum(self.lengths[node] for node in route[:-len(read)]), self.lengths[read[0]]) *
                of_end(0.8, 0, self.lengths[4]))

    def cost(self, routes, levels=None):
        """At the given levels, or else at the best."""
        table = [(count, 2.5e-5 * math.sqrt(self.depths[read[0]] + 1), [self.chance(read, route) for route in routes])
                 for read, count in self.reads.items()]

        def means_at(levels):
            return [stray + sum(level * chance for level, chance in zip(levels, chances)) for _, stray, chances in table]
        for _ in range(0 if levels else 40):
            levels = levels or [10] * len(routes)
            means = means_at(levels)
            levels = [level * sum(row[0] * row[2][at] / mean for row, mean in zip(table, means))
                      for at, level in enumerate(levels)]
        choices = sum(math.log(sum(n + 0.1 for other, n in self.links.items() if other[side] == link[side]) /
                               (self.links[link] + 0.1))
                      for route in routes for link in zip(route, route[1:]) for side in (0, 1))
        misfit = sum(row[0] * math.log(self.reads.total() / mean) for row, mean in zip(table, means_at(levels)))
        return sum(levels) + misfit + (7 * len(routes) + 0.3 * choices) * (1 + max(self.depths.values()) / 100)


class Model(CliTest):
    def test_the_error_is_the_manuals_and_no_set_of_paths_has_a_smaller_one(self):
        genes = [TinyGene(seed) for seed in range(60)]
        results = self.results("mfd-fit", "".join(gene.text() for gene in genes))
        self.assertEqual(len(results), len(genes))
        for gene, result in zip(genes, results):
            routes = [tuple(map(int, path["nodes"])) for path in result["paths"]]
            self.assertAlmostEqual(gene.cost(routes, [path["weight"] for path in result["paths"]]), result["error"], delta=0.01)
            best = min(gene.cost(some) for size in range(1, 5) for some in itertools.combinations(gene.routes, size))
            self.assertLess(gene.cost(routes), best + 0.5, gene.text())

    def test_pairs_tell_which_of_two_equal_isoforms_goes_where(self):
        exons = ((1001, 1400), (2001, 2100), (3001, 3080), (4001, 4100), (5001, 5500))
        for isoforms in ([(0, 1, 2, 3, 4), (0, 2, 4)], [(0, 1, 2, 4), (0, 2, 3, 4)]):
            planted = [tuple(exons[at] for at in isoform) for isoform in isoforms]
            text = sam(*(pairs(transcript, 40, seed=seed) for seed, transcript in enumerate(planted)))
            self.assertEqual(chains_in(self.text("mfd-splice -q | mfd-fit -f gtf", text)),
                             sorted(("+", introns_of(transcript)) for transcript in planted))

    def test_cov_holds_at_any_depth(self):
        for depth in (10 ** 2, 10 ** 4, 10 ** 7):
            for parts in ([2000], [1000, 1000]):
                edges = f"0 1 {depth}\n" * (len(parts) - 1)
                nodes = "".join(f"{at} {depth} exon=c:{5000 * at + 1}-{5000 * at + size}\n" for at, size in enumerate(parts))
                reads = f"{9 * depth} 0\n{depth} 0 1\n{9 * depth} 1\n" if edges else f"{19 * depth} 0\n"
                text = f"# library=short read_length=100 name = g\n{edges}nodes\n{nodes}reads\n{reads}"
                (path,) = self.result("mfd-fit", text)["paths"]
                self.assertAlmostEqual(path["weight"] / depth, 1, delta=0.03)

    def test_cov_holds_where_single_reads_and_pairs_are_mixed(self):
        singles = [line.replace("\t=\t", "\ttwo\t") for line in pairs(shifted(WHOLE, 9000), 100)[::2]]
        found = transcripts_in(self.text("mfd-splice -q | mfd-fit -f gtf", sam(pairs(WHOLE, 50), singles)))
        self.assertEqual([abs(float(transcript["cov"]) - 50) < 10 for transcript in found], [True, True])

    def test_one_spliced_read_hides_no_gene_of_one_exon(self):
        gene, stray = ((1001, 3000),), [sam_line("stray", 0, [(2961, 3000), (5001, 5035)], tags="XS:A:+")]
        for lines in (pairs(gene, 200), molecules(gene, 200)):
            (found,) = transcripts_in(self.text("mfd-splice -q | mfd-fit -f gtf", sam(lines, stray)))
            self.assertEqual(len(found["exons"]), 1)
            self.assertAlmostEqual(float(found["cov"]), 200, delta=20)

    def test_a_gene_of_over_64_exons(self):
        exons = tuple((1001 + 500 * at, 1100 + 500 * at) for at in range(140))
        skipping = exons[:64] + exons[65:]
        self.assertEqual(chains_in(self.text("mfd-splice -q | mfd-fit -f gtf", sam(pairs(exons, 40), pairs(skipping, 25)))),
                         [("+", introns_of(exons)), ("+", introns_of(skipping))])

    def test_broken_long_reads_are_no_transcripts_but_a_common_end_is(self):
        short = WHOLE[:3]
        found = transcripts_in(self.text("mfd-splice -q | mfd-fit -f gtf", sam(molecules(WHOLE, 90), molecules(short, 30))))
        self.assertEqual([(tuple(transcript["exons"]), round(float(transcript["cov"]), -1)) for transcript in found],
                         [(WHOLE, 90), (short, 30)])

    def test_the_options_of_a_fit(self):
        stream = self.text("mfd-splice -q | mfd-view --index 0", GENES)
        fitted = self.text("mfd-fit", stream)
        for again in ("mfd-fit", "mfd-verify", "mfd-fit --model transcripts", "mfd-correct | mfd-fit"):
            self.assertEqual(self.text(again, fitted), fitted, again)
        for options, model, paths in [("", "transcripts", 2), ("-k 1", "transcripts", 1), ("--penalty 999", "transcripts", 1),
                                      ("--spread 0.2", "likelihood", 2), ("--model likelihood", "likelihood", 2)]:
            result = self.result(f"mfd-fit {options}", stream)
            self.assertEqual((result["model"], len(result["paths"])), (model, paths), options)
        self.assertGreater(min(path["support"] for path in self.result("mfd-fit --bootstrap 10", stream)["paths"]), 0.7)

    def test_other_graphs_are_refused_by_name_and_passed_on(self):
        text = TinyGene(1).text()
        for changed, cause in [(text.replace("library=long", ""), "library="), (text + "subpaths\n0 1 2\n", "subpaths"),
                               (text.replace("exon=c:1001", "intron=c:1001"), "no exon"),
                               (text.replace("c:1001", "c:5"), "overlaps"), (text[:text.index("reads\n")], "no reads")]:
            self.assertEqual(self.outcomes("mfd-fit --model transcripts", changed, 1), ["unsolved:0"])
            self.assertIn(cause, self.err)
        self.assertEqual(self.result("mfd-fit", text + "subpaths\n0 1 2\n")["model"], "likelihood")

    def test_a_stored_fit_opens(self):
        stored = (ROOT / "tests/samples/version-3-transcripts.mfd").read_text()
        self.assertEqual(self.text("mfd-verify", stored), stored)
        self.assertIn("@fit model=transcripts revision=3 ", self.text("mfd-fit | mfd-verify", stored))


class Gtf(CliTest):
    def setUp(self):
        super().setUp()
        self.write("in.sam", GENES)
        self.gtf = self.text("mfd-splice -q in.sam | mfd-fit | mfd-view --tpm -f gtf | tee out.gtf")

    def test_cov_is_the_depth_and_tpm_its_share(self):
        found = transcripts_in(self.gtf)
        self.assertEqual((len({one["gene_id"] for one in found}), len({one["transcript_id"] for one in found})), (3, 4))
        for transcript, depth in zip(found, (900, 300, 300, 500), strict=True):
            self.assertAlmostEqual(float(transcript["cov"]), depth, delta=0.1 * depth)
            self.assertAlmostEqual(float(transcript["TPM"]), 500 * depth, delta=50 * depth)
        self.assertAlmostEqual(sum(float(transcript["TPM"]) for transcript in found), 1e6, delta=0.01)
        self.assertEqual(transcripts_in(self.text("mfd-splice -q in.sam | mfd-fit | mfd-view --tpm --index 2 -f gtf")), found[3:])
        for wrong in ("--tpm", "--tpm -f gtf --shard 1/2"):
            self.run_shell(f"mfd-view {wrong}", status=2)

    def test_the_make_rule(self):
        make = f"make -f {ROOT}/Makefile.wrap MFD_BIN={BUILD}/bin"
        self.run_shell(f"samtools view -b in.sam -o 'a.bam'; head -c -28 a.bam > cut.bam; {make} a.gtf; cmp a.gtf out.gtf")
        self.run_shell(f"{make} cut.gtf", status=2)
        self.assertEqual(list(self.dir.glob("cut.gtf*")), [])

    @unittest.skipUnless(shutil.which("gffread") and shutil.which("stringtie"), "skipped: gffread or stringtie is absent")
    def test_gffread_and_stringtie_take_it(self):
        self.run_shell("mfd-splice -q in.sam | mfd-fit -f gtf > plain.gtf")
        for file in ("out.gtf", "plain.gtf"):
            self.assertEqual(chains_in(self.text(f"gffread -E -T {file}")), chains_in(self.gtf))
            self.assertNotRegex(self.err, "(?i)warning|error")
            self.assertEqual(chains_in(self.text(f"stringtie --merge {file}")), chains_in(self.gtf))
