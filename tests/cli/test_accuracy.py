"""Floors under the accuracy that the manual claims.

The heuristics and the fit count their work, and not the time, so these figures hold on any machine.
Each floor leaves a little margin, so that chance in a changed search does not break it.
"""
import random
from collections import Counter

from alignments import chains_in, introns_of, molecules, pairs, sam
from genomes import as_fastq, as_gfa, pairs_of, related
from harness import CliTest, graph_text, planted


def noisy_gene(seed, spread):
    """A few isoforms that differ in skipped exons, and the reads counted on their junctions."""
    rng = random.Random(seed)
    exons, isoforms = rng.randint(6, 14), {}
    for _ in range(rng.randint(2, 5)):
        route = (0, *(exon for exon in range(1, exons) if rng.random() < 0.75), exons)
        isoforms[tuple(map(str, route))] = 10 ** rng.uniform(1, 3)
    means = Counter()
    for route, weight in isoforms.items():
        means.update(dict.fromkeys(zip(route, route[1:]), weight))
    edges = [(*edge, max(1, round(rng.gauss(mean, (mean + (spread * mean) ** 2) ** 0.5)))) for edge, mean in means.items()]
    return graph_text(edges, f"gene{seed}"), set(isoforms)


def isoforms_of_gene(seed):
    """One to four isoforms, which skip exons or move a donor, each with a depth from 3 to 100."""
    rng, exons, place = random.Random(seed), [], 50_000 * seed + 1000
    for length in (rng.randint(300, 600), *(rng.randint(60, 250) for _ in range(rng.randint(3, 8))), rng.randint(400, 900)):
        exons.append((place, place + length))
        place += length + rng.randint(300, 2000)
    isoforms = {}
    for _ in range(rng.randint(1, 4)):
        inner = [(first, last - 30 * (rng.random() < 0.05)) for first, last in exons[1:-1] if rng.random() < 0.8]
        isoforms[(exons[0], *inner, exons[-1])] = round(10 ** rng.uniform(0.5, 2))
    return isoforms


class Accuracy(CliTest):
    def test_the_heuristics_stay_near_the_planted_paths(self):
        counts = [8 + seed % 6 for seed in range(30)]
        self.write("in", "".join(graph_text(planted(seed, 24, count, 1000)) for seed, count in enumerate(counts)))
        for method, most_excess in (("greedy-width", 340), ("best", 25)):
            results = self.results(f"mfd-greedy --method {method} in")
            self.assertEqual(len(results), len(counts))
            excess = sum(max(len(result["paths"]) - count, 0) for result, count in zip(results, counts))
            with self.subTest(method):
                self.assertLessEqual(excess, most_excess)

    def test_a_fit_finds_most_isoforms(self):
        for spread, least_f1 in ((0, 0.73), (0.15, 0.66)):
            texts, truths = zip(*(noisy_gene(seed, spread) for seed in range(200)))
            found = [{tuple(path["nodes"]) for path in result["paths"]} for result in self.results("mfd-fit", "".join(texts))]
            right = sum(len(paths & truth) for paths, truth in zip(found, truths))
            with self.subTest(spread):
                self.assertGreaterEqual(2 * right / sum(map(len, [*found, *truths])), least_f1)

    def test_alignments_give_most_transcripts(self):
        isoforms = [entry for seed in range(50) for entry in isoforms_of_gene(seed).items()]
        truth = {("+", introns_of(exons)) for exons, _ in isoforms}
        for kind, least_f1, reads in (
                ("short", 0.88, (pairs(exons, depth, seed=seed) for seed, (exons, depth) in enumerate(isoforms))),
                ("long", 0.95, (molecules(exons, depth) for exons, depth in isoforms))):
            found = chains_in(self.text("mfd-splice | mfd-fit -f gtf", sam(*reads)))
            with self.subTest(kind):
                self.assertGreaterEqual(2 * len(truth & set(found)) / (len(truth) + len(found)), least_f1)

    def test_reads_give_most_strains_base_for_base(self):
        """Some have equal shares, and differ only further apart than a fragment, so that nothing can phase them."""
        right = strains = found = 0
        for seed in range(8):
            rng = random.Random(seed)
            genomes = related(rng, 2 + seed % 3, apart=rng.choice((120, 300)))
            reads = [pair for genome in genomes for pair in pairs_of(rng, genome, rng.choice((400, 400, 700, 1200)))]
            self.write("g.gfa", as_gfa(reads, least=2))
            for mate in (0, 1):
                self.write(f"r{mate + 1}.fq", as_fastq([pair[mate] for pair in reads]))
            fasta = self.text("mfd-import g.gfa | mfd-thread -1 r1.fq -2 r2.fq | mfd-fit -f fasta")
            sequences = ["".join(entry.split("\n")[1:]) for entry in fasta.split(">")[1:]]
            right += sum(any(genome[50:-50] in bases for bases in sequences) for genome in genomes)
            strains, found = strains + len(genomes), found + len(sequences)
        self.assertGreaterEqual(2 * right / (strains + found), 0.55)
