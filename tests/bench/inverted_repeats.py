"""Made-up genomes with inverted repeats, through ART, an assembler and mfd; and the assemblers' graphs that are at hand."""
import json
import random
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from assemblies import read_fasta, shell, write_fasta
from measure import measure, print_row, print_titles

K = 31
GRAPHS = {"bcalm": "reads.unitigs.fa", "SPAdes": "spades/assembly_graph_with_scaffolds.gfa"}


def turned(bases: str) -> str:
    return bases.translate(str.maketrans("ACGT", "TGCA"))[::-1]


def spectrum(bases: str, is_circle: bool) -> Counter[str]:
    """A flip between the copies of a longer repeat leaves it as it is."""
    bases += bases[:K - 1] if is_circle else ""
    other, size = turned(bases), len(bases)
    return Counter(min(bases[at:at + K], other[size - at - K:size - at]) for at in range(size - K + 1))


@dataclass
class Sample:
    kind: str
    is_circle: bool
    depths: dict[str, int]  # of each genome

    def is_rebuilt_by(self, found: dict[str, str]) -> bool:
        """One sequence for each genome, which lacks or adds at most 200 bases at a linear one's ends; and no other of 500."""
        long = [(spectrum(bases, "circular=yes" in header), "circular=yes" in header)
                for header, bases in found.items() if len(bases) >= 500]
        truths = [spectrum(genome, self.is_circle) for genome in self.depths]
        return len(long) == len(truths) and all(
            any(is_circle == self.is_circle and ((kmers - truth) + (truth - kmers)).total() <= (0 if is_circle else 200)
                for kmers, is_circle in long) for truth in truths)

    def count_misjoined(self, pieces: dict[str, str]) -> int:
        """A read's error may stay in a piece's outermost bases, where reads are few."""
        genomes = " ".join(genome * (2 if self.is_circle else 1) for genome in self.depths)
        return sum(bases[K:-K] not in genomes and turned(bases[K:-K]) not in genomes for bases in pieces.values()
                   if len(bases) > 150)


class Maker:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)

    def bases(self, least: int, most: int) -> str:
        return "".join(self.rng.choices("ACGT", weights=[3, 2, 2, 3], k=self.rng.randint(least, most)))

    def single_copy(self, least: int, most: int) -> str:
        """With up to two palindromes, and up to two short repeats of either direction."""
        bases = self.bases(least, most)
        stems, repeats = ([self.bases(low, high) for _ in range(self.rng.randint(0, 2))] for low, high in ((20, 60), (80, 300)))
        copies = [self.rng.choice([repeat, turned(repeat)]) for repeat in repeats]
        for piece in [stem + turned(stem) for stem in stems] + repeats + copies:
            at = self.rng.randrange(500, len(bases) - 500)
            bases = bases[:at] + piece + bases[at:]
        return bases

    def other_strain(self, bases: str, has_substitutions: bool) -> str:
        if has_substitutions:
            return "".join(self.rng.choice("ACGT".replace(base, "")) if self.rng.random() < 0.005 else base for base in bases)
        for _ in range(self.rng.randint(1, 3)):
            at = self.rng.randrange(500, len(bases) - 2500)
            bases = bases[:at] + self.bases(600, 1500) + bases[at + self.rng.randint(600, 1500):]
        return bases

    def sample(self, is_circle: bool, differences: str | None) -> Sample:
        repeat = self.bases(5000, 25_000) if is_circle else self.bases(*self.rng.choice([(140, 400), (1000, 5000)]))
        parts = [self.single_copy(30_000, 85_000),
                 self.single_copy(6000, 18_000)] if is_circle else [self.single_copy(8000, 40_000)]
        strains = [(repeat, parts)]
        if differences:
            everywhere = differences == "substitutions"
            strains.append((self.other_strain(repeat, True) if everywhere else repeat,
                            [self.other_strain(part, everywhere) for part in parts]))
        depth = self.rng.randint(50, 70)
        genomes = ["".join(own[1:]) + end + own[0] + turned(end) for end, own in strains]
        kind = ("chloroplast" if is_circle else "virus") + (f", two strains with other {differences}" if differences else "")
        return Sample(kind, is_circle, dict(zip(genomes, [depth, round(depth * self.rng.uniform(1.8, 3))])))


def make_samples(seed: int) -> list[Sample]:
    """The first 20 suit both assemblers. SPAdes merges strains that differ by substitutions."""
    maker = Maker(seed)
    kinds = [(True, None, 7), (False, None, 7), (True, "genes", 3), (False, "genes", 3),
             (True, "substitutions", 3), (False, "substitutions", 3)]
    return [maker.sample(is_circle, differences) for is_circle, differences, count in kinds for _ in range(count)]


def assemble(sample: Sample, folder: Path) -> None:
    folder.mkdir()
    for seed, (genome, depth) in enumerate(sample.depths.items()):
        # Half of a circle's reads are from another rotation, so that some span each place.
        starts = [0, len(genome) // 3] if sample.is_circle else [0]
        write_fasta(folder / "one.fa", {f"from{start}": genome[start:] + genome[:start] for start in starts})
        shell(f"cd {folder} && art_illumina -q -na -ss HS25 -p -l 150 -m 400 -s 40 -rs {seed + 1} -f {depth / len(starts)}"
              " -i one.fa -o one. && cat one.1.fq >> r1.fq && cat one.2.fq >> r2.fq")
    shell(f"cd {folder} && ls r?.fq > list && bcalm -in list -kmer-size 61 -abundance-min 4 -out reads")
    if "substitutions" not in sample.kind:
        shell(f"cd {folder} && spades.py --only-assembler -k 77 -t 2 -1 r1.fq -2 r2.fq -o spades")


def judge(sample: Sample, folder: Path, graph: str, with_reads: bool) -> Counter[str]:
    threading = "| mfd-thread -1 r1.fq -2 r2.fq" if with_reads else ""
    shell(f"cd {folder} && mfd-import {graph} {threading} | mfd-fit > fit && mfd-view fit -f fasta > whole.fa"
          " && mfd-view fit --cut-guesses -f fasta > pieces.fa")
    pieces = read_fasta(folder / "pieces.fa")
    return Counter({"samples": 1, "right": sample.is_rebuilt_by(read_fasta(folder / "whole.fa")), "pieces": len(pieces),
                    "misjoined": sample.count_misjoined(pieces)})


def made_up_genomes(scratch: Path, seed: int = 3) -> None:
    print_titles("genomes", "assembler", "right from depths", "misjoined pieces", "right with reads", "misjoined pieces")
    totals: dict[tuple[str, str], list[Counter[str]]] = {}
    for index, sample in enumerate(make_samples(seed)):
        folder = scratch / f"inverted{index}"
        assemble(sample, folder)
        for assembler, graph in GRAPHS.items():
            if (folder / graph).exists():
                for with_reads, total in enumerate(totals.setdefault((sample.kind, assembler), [Counter(), Counter()])):
                    total.update(judge(sample, folder, graph, bool(with_reads)))
        shell(f"rm -r {folder}")
    for names, ways in totals.items():
        print_row([*names, *(f"{way[part]} of {way[whole]}" for way in ways
                             for part, whole in (("right", "samples"), ("misjoined", "pieces")))])


def given_graphs(data: Path, scratch: Path) -> None:
    """A segment is long from 1,000 bases, and of ordinary depth from half of the median over its component's bases."""
    print_titles("graph", "seconds", "MB", "paths", "guessed junctions", "long segments of ordinary depth in a path")
    for graph in sorted(data.glob("gfa/*")):
        run = measure(f"mfd-import {graph} 2>/dev/null | mfd-fit > {scratch}/fit 2>/dev/null", 0)
        results = [json.loads(line) for line in shell(f"mfd-view {scratch}/fit -f jsonl").splitlines()]
        is_used: list[bool] = []
        for result in results:
            gfa = shell(f"mfd-view {scratch}/fit --index {result['index']} -f gfa")
            used = {step[:-1] for steps in re.findall(r"^P\t\S+\t(\S+)", gfa, re.M) for step in steps.split(",")}
            segments = sorted((float(depth), int(length), name)
                              for name, length, depth in re.findall(r"^S\t(\S+)\t\S+\tLN:i:(\d+)\tDP:f:(\S+)", gfa, re.M))
            bases = [depth for depth, length, _ in segments for _ in range(length // 100 + 1)]
            is_used += [name in used for depth, length, name in segments if length >= 1000
                        and depth >= bases[len(bases) // 2] / 2]
        paths = [path for result in results for path in result["paths"]]
        print_row([graph.name.split("_")[0], f"{run.seconds:.1f}", round(run.megabytes), len(paths),
                   sum(path.get("guessed", 0) for path in paths), f"{sum(is_used)} of {len(is_used)}"])
