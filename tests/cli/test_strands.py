"""Assembly graphs whose links join the two strands."""
import random
import re
import shutil
import unittest
from collections import Counter

from genomes import as_fastq, pairs_of, random_bases, turned
from harness import ROOT, CliTest
from test_import import entries, gfa

PLASTID = "long+ repeat+ short+ repeat-"


def flipped(steps):
    return [step[:-1] + "+-"[step[-1] == "+"] for step in reversed(steps)]


class Planted:
    """Walks such as "a+ r+ b+ r-" with their weights, and the graph that they make. Links have no overlap."""

    def __init__(self, rng, walks, is_circle=False, lengths=(), noise=0.0):
        self.walks = {tuple(walk.split()): weight for walk, weight in walks.items()}
        self.is_circle = is_circle
        depths, links = Counter(), set()
        for steps, weight in self.walks.items():
            for step in steps:
                depths[step[:-1]] += weight
            links |= {min(pair, tuple(flipped(pair))) for pair in zip(steps, steps[1:] + (steps[:1] if is_circle else ()))}
        self.bases = {name: random_bases(rng, dict(lengths).get(name, rng.randint(600, 2000))) for name in depths}
        self.gfa = gfa(*(f"S {name} {self.bases[name]} DP:f:{depth * rng.gauss(1, noise):.1f}" for name, depth in depths.items()),
                       *(f"L {tail[:-1]} {tail[-1]} {head[:-1]} {head[-1]} 0M" for tail, head in sorted(links)))

    def spell(self, steps):
        return "".join(self.bases[step[:-1]] if step[-1] == "+" else turned(self.bases[step[:-1]]) for step in steps)

    def holds(self, bases):
        genomes = [self.spell(steps) * (2 if self.is_circle else 1) for steps in self.walks]
        return any(bases in genome or turned(bases) in genome for genome in genomes)


def random_walks(rng, is_circle):
    """One or two strains, with up to three repeats of either direction and a hairpin. The first repeat is inverted."""
    steps = [f"u{at}+" for at in range(12)]
    places = rng.sample(range(1, 11), 7)
    inserts = {places.pop(): ["h+", "h-"]} if rng.random() < 0.5 else {}
    for repeat in range(rng.randint(1, 3)):
        inserts |= {places.pop(): [f"r{repeat}+"], places.pop(): [f"r{repeat}{rng.choice('+-') if repeat else '-'}"]}
    walk = " ".join(step for at, own in enumerate(steps) for step in [*inserts.get(at, []), own])
    if not is_circle and rng.random() < 0.5:
        walk = f"end+ {walk} end-"
    walks = {walk: 100}
    if rng.random() < 0.5:
        place = rng.randint(2, 9)
        walks = {walk.replace(f"u{place}+", f"u{place}+ {own}+ v+"): weight for own, weight in (("a", 100), ("b", 30))}
    return walks


def passes(steps):
    return sorted(step[:-1] for step in steps)


class PlantedWalks(CliTest):
    def test_they_are_recovered_and_no_piece_is_misjoined(self):
        for seed in range(40):
            rng = random.Random(seed)
            is_circle = seed % 2 == 0
            planted = Planted(rng, random_walks(rng, is_circle), is_circle, {"u0": 9000}, noise=0.02)
            with self.subTest(seed=seed):
                stream = self.text("mfd-import | mfd-fit | mfd-verify", planted.gfa)
                paths = self.result("mfd-view", stream)["paths"]
                self.assertEqual([passes(path["nodes"]) for path in paths], [passes(steps) for steps in planted.walks])
                for path, weight, entry in zip(paths, planted.walks.values(), entries(self.text("mfd-view -f fasta", stream))):
                    self.assertAlmostEqual(path["weight"], weight, delta=5)
                    self.assertEqual((entry["bases"], "circular" in entry), (planted.spell(path["nodes"]), is_circle))
                    self.assertTrue(path["guessed"] > 0 or planted.holds(entry["bases"]))
                pieces = [entry["bases"] for entry in entries(self.text("mfd-view --cut-guesses -f fasta", stream))]
                self.assertTrue(all(map(planted.holds, pieces)))
                self.assertEqual(sum(map(len, pieces)), sum(len(planted.spell(steps)) for steps in planted.walks))

    def test_two_strains_that_differ_within_the_repeat(self):
        def walk(own):
            repeat = [step for at in range(6) for step in (f"r{at}+", f"{own}{at}+")] + ["r6+"]
            return " ".join(["long+", *repeat, "short+", *flipped(repeat)])

        planted = Planted(random.Random(1), {walk("a"): 100, walk("b"): 35}, True, {"long": 9000}, noise=0.02)
        paths = self.result("mfd-import | mfd-fit", planted.gfa)["paths"]
        self.assertEqual([passes(path["nodes"]) for path in paths], [passes(steps) for steps in planted.walks])


class Plastid(CliTest):
    def setUp(self):
        super().setUp()
        self.planted = Planted(random.Random(1), {PLASTID: 50}, True, {"long": 4000, "repeat": 900, "short": 1000})
        self.stream = self.text("mfd-import | mfd-fit", self.planted.gfa)

    def test_its_two_isomers_are_a_guess(self):
        self.assertIn("mfd-view --cut-guesses", self.err)
        (entry,) = entries(self.text("mfd-view -f fasta", self.stream))
        self.assertEqual((entry["circular"], entry["guessed"], entry["length"]), ("yes", "2", "6800"))
        rows = [row.split("\t") for row in self.text("mfd-view --cut-guesses -f table", self.stream).splitlines()[1:]]
        self.assertEqual([(row[4], re.sub("[+-]", "", row[-1])) for row in rows],
                         [("1.1", "long repeat"), ("1.2", "short repeat")])
        self.run_shell("mfd-view --cut-guesses -f paths", self.stream, 2)

    def test_a_long_faint_branch_does_not_hide_it(self):
        for links in (["L m + repeat + 0M"], ["L m + repeat + 0M", "L repeat + m + 0M"],
                      ["L m + short + 0M", "L short + m + 0M"]):
            text = self.planted.gfa + gfa("S m * LN:i:20000 DP:f:2.5", *links)
            heaviest = self.result("mfd-import | mfd-fit", text)["paths"][0]
            self.assertIn('opened before segment "long"', self.err)
            self.assertEqual(passes(heaviest["nodes"]), passes(PLASTID.split()))

    def test_it_is_not_opened_within_the_repeat(self):
        self.assertEqual(self.text("mfd-import --open-at repeat | mfd-fit", self.planted.gfa), self.stream)
        self.assertIn("nothing was opened there", self.err)

    def test_gfa_has_each_segment_once_and_is_read_back(self):
        written = self.text("mfd-view -f gfa", self.stream)
        self.assertEqual(Counter(line[0] for line in written.splitlines()), Counter(H=1, S=3, L=4, P=1))
        self.assertRegex(written, r"\tlong\+,repeat\+,short[+-],repeat-\t")
        again = self.result("mfd-import | mfd-fit", written)
        self.assertEqual(again["paths"], self.result("mfd-view", self.stream)["paths"])

    @unittest.skipUnless(shutil.which("gfapy-validate"), "skipped: gfapy is absent")
    def test_gfapy_accepts_it(self):
        for options in ("", "--cut-guesses"):
            self.run_shell(f"mfd-view {options} -f gfa > o.gfa && gfapy-validate o.gfa", self.stream)

    def test_other_tools_refuse_it_and_pass_it_on(self):
        graph = self.text("mfd-import", self.planted.gfa)
        for command in ("mfd-ytov", "mfd-greedy", "mfd-safe", "mfd-safe --minimum", "mfd-antichain", "mfd-ilp", "mfd-correct",
                        *(f"mfd-fit --model {model}" for model in ("absolute", "path-error", "cover", "discordant-nodes"))):
            passed = self.text(command, graph, 1)
            self.assertRegex(self.err, "joins its two strands.*mfd-fit", command)
            self.assertEqual(self.text("mfd-fit", passed), self.stream, command)

    def test_the_two_strands_must_agree(self):
        graph = self.text("mfd-import | grep -v '^@'", self.planted.gfa)
        for old, new, cause in [("short- 50", "short- 60", "one measurement"), ("mirror_of=short+", "mirror_of=x", "wrong tag"),
                                (" mirror_of=short+", "", "no mirror image"), ("repeat+ short- *\n", "", "one mirror image")]:
            self.assertEqual(self.outcomes("mfd-fit --cycles", graph.replace(old, new), 1), ["invalid:0"])
            self.assertIn(cause, self.err)

    def test_the_bootstrap_takes_a_flip_for_the_same_genome(self):
        self.assertEqual(self.result("mfd-fit --bootstrap 10", self.stream)["paths"][0]["support"], 1)

    def test_a_stored_record_opens(self):
        stored = (ROOT / "tests/samples/version-3-strands.mfd").read_text()
        self.assertEqual((self.text("mfd-verify", stored), self.err), (stored, ""))


class Reads(CliTest):
    def setUp(self):
        super().setUp()
        self.rng = random.Random(2)
        self.steps = "a+ r+ b+ r- c+".split()
        self.planted = Planted(self.rng, {" ".join(self.steps): 40}, lengths={"r": 60})
        self.write("g.gfa", self.planted.gfa)

    def check(self, threading):
        (entry,) = entries(self.text(f"mfd-import g.gfa | mfd-thread -q {threading} | mfd-fit -f fasta"))
        self.assertEqual((entry["guessed"], self.err), ("0", ""))
        self.assertTrue(self.planted.holds(entry["bases"]))

    def test_pairs_tell_which_way_round_a_stretch_lies(self):
        for self.steps[2] in ("b+", "b-"):
            self.planted.walks = {tuple(self.steps): 40}
            pairs = [self.rng.choice([pair, pair[::-1]]) for pair in pairs_of(self.rng, self.planted.spell(self.steps), 900)]
            for mate in (0, 1):
                self.write(f"r{mate}.fq", as_fastq(pair[mate] for pair in pairs))
            self.check("-1 r0.fq -2 r1.fq")

    def test_so_do_alignments(self):
        for middle, paths in (("b+", [">a>r>b", "<c>r<b"]), ("b-", [">a>r<b", "<b<r>c"])):
            self.planted.walks = {("a+", "r+", middle, "r-", "c+"): 40}
            lengths = {path: sum(len(self.planted.bases[name]) for name in path[1::2]) for path in paths}
            self.write("r.gaf", 5 * "".join(f"q\t{size}\t0\t{size}\t+\t{path}\t{size}\t0\t{size}\t{size}\t{size}\t60\n"
                                            for path, size in lengths.items()))
            self.check("--gaf r.gaf")


class Palindromes(CliTest):
    def test_spades_links_one_at_one_end_only(self):
        rng = random.Random(1)
        left, right, stem = (random_bases(rng, length) for length in (1500, 1500, 40))
        text = gfa(f"S a {left} DP:f:30", f"S b {turned(right)} DP:f:31", f"S p {stem}{turned(stem)} DP:f:60",
                   "L a + p + 0M", "L p - b - 0M")
        for command in ("mfd-import", "mfd-import -f gfa | mfd-import"):
            stream = self.text(command, text)
            self.assertRegex(stream, r"\np 30 80 ")
            (entry,) = entries(self.text("mfd-fit -f fasta", stream))
            self.assertIn(left + stem + turned(stem) + right, (entry["bases"], turned(entry["bases"])))
