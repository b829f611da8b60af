"""How mfd-thread's time grows with the gaps that it closes, and with the links of one node."""
import random
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

from measure import measure, print_row, print_titles

K = 31


@dataclass
class Sample:
    edges: list[str] = field(default_factory=list)
    nodes: list[str] = field(default_factory=list)
    reads: list[str] = field(default_factory=list)
    alignments: list[str] = field(default_factory=list)

    def add_node(self, name: str, depth: int, bases: str, overlaps: str = f"overlap={K - 1}") -> None:
        self.nodes.append(f"{name} {depth} {len(bases)} {overlaps} seq={bases}\n")

    def write(self, folder: Path) -> None:
        (folder / "graph").write_text("".join(["# name = g\n", *self.edges, "nodes\n", *self.nodes]))
        (folder / "reads").write_text("".join(f">r{at}\n{read}\n" for at, read in enumerate(self.reads)))
        (folder / "gaf").write_text("".join(self.alignments))


def random_bases(rng: random.Random, length: int) -> str:
    return "".join(rng.choices("ACGT", k=length))


def gaps(count: int, rng: random.Random) -> Sample:
    """Of each variant of a rare strain only the middle k-mers are left, so two gaps part it from the one long node."""
    sample, genome = Sample(), random_bases(rng, 100 * count + 200)
    sample.edges.append("first genome\n")
    sample.add_node("first", 50, genome[:50 + K - 1])
    sample.add_node("genome", 50, genome[50:])
    for place in range(200, 100 * count + 200, 200):
        around = genome[place - 60:place] + ("C" if genome[place] == "A" else "A") + genome[place + 1:place + 60]
        sample.add_node(f"v{place}", 20, around[40:80])
        sample.reads += [around[shift:] for shift in range(3)]
    return sample


def links(count: int, rng: random.Random, overlaps: tuple[int, ...] = (0,)) -> Sample:
    """Half of them lead into one node, and half out of it. Three reads take each."""
    sample, hub, tags = Sample(), random_bases(rng, 40), []
    for at in range(count // 2):
        before, after, overlap = random_bases(rng, 40), random_bases(rng, 40), overlaps[at % len(overlaps)]
        sample.edges += [f"a{at} hub\n", f"hub b{at}\n"]
        sample.add_node(f"a{at}", 3, before + hub[:overlap], "")
        sample.add_node(f"b{at}", 3, after, "")
        tags += [f"overlap={overlap}:a{at}"] if overlap else []
        sample.reads += [before + hub + after] * 3
        sample.alignments += [f"r\t120\t0\t120\t+\t>a{at}>hub>b{at}\t120\t0\t120\t120\t120\t60\n"] * 3
    sample.add_node("hub", 3 * (count // 2), hub, " ".join(tags))
    return sample


def thread_growth(scratch: Path) -> None:
    shapes: list[tuple[str, Callable[[int, random.Random], Sample], str, int]] = [
        ("gaps", gaps, f"-1 {scratch}/reads", 1_000), ("links of one node", links, f"-1 {scratch}/reads", 2_000),
        ("links of one node, GAF", links, f"--gaf {scratch}/gaf", 10_000),
        ("links of one node, unequal overlaps", lambda count, rng: links(count, rng, (0, 5)), f"-1 {scratch}/reads", 400)]
    print_titles("mfd-thread -t1 on", "count", "processor seconds", "at ten times the count", "ratio")
    for title, shape, option, count in shapes:
        seconds = []
        for size in (count, 10 * count):
            shape(size, random.Random(1)).write(scratch)
            seconds.append(measure(f"mfd-thread -q -t1 {option} {scratch}/graph 2>/dev/null").processor_seconds)
        print_row([title, count, *(f"{time:.3f}" for time in seconds), f"{seconds[1] / seconds[0]:.0f}"])
