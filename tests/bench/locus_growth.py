"""How the time from alignments to transcripts grows with a locus that stray reads have made large."""
import random
import subprocess
from pathlib import Path
from typing import Callable

from measure import measure, print_row, print_titles

# A read's flag, first base, CIGAR, and its mate's first base or 0.
Read = tuple[int, int, str, int]
Fragments = list[list[Read]]


def chained_genes(count: int, rng: random.Random, joins: int) -> Fragments:
    """Genes of four exons of 250 bases, at a depth of 40. So many reads join the second exons of each two."""
    fragments: Fragments = []
    for gene in range(count):
        first = 1 + 10_000 * gene
        for _ in range(360):
            exon, offset = divmod(rng.randrange(901), 250)
            cigar = "100M" if offset <= 150 else f"{250 - offset}M750N{offset - 150}M"
            fragments.append([(0, first + 1000 * exon + offset, cigar, 0)])
        fragments += [[(0, first + 1200, "50M9750N50M", 0)]] * (joins if gene + 1 < count else 0)
    return fragments


def stray_introns(count: int, rng: random.Random) -> Fragments:
    """Pairs all over 16,000 bases, of which one in a hundred has an intron anywhere."""
    fragments: Fragments = []
    for _ in range(count):
        left = rng.randrange(1, 16_000)
        right = left + rng.randrange(50, 300)
        cigar = f"50M{rng.randrange(50, 3000)}N50M" if rng.random() < 0.01 else "100M"
        fragments.append([(99, left, cigar, right), (147, right, "100M", left)])
    return fragments


def write_bam(fragments: Fragments, path: Path) -> None:
    lines = (f"r{number}\t{flag}\tc\t{first}\t60\t{cigar}\t{'=' if mate else '*'}\t{mate}\t0\t*\t*\tXS:A:+\n"
             for number, reads in enumerate(fragments) for flag, first, cigar, mate in reads)
    subprocess.run(["samtools", "sort", "-o", path], input="@SQ\tSN:c\tLN:99000000\n" + "".join(lines), text=True, check=True)


def locus_growth(scratch: Path) -> None:
    shapes: list[tuple[str, Callable[[int, random.Random], Fragments], int]] = [
        ("genes that one read chains", lambda count, rng: chained_genes(count, rng, 1), 300),
        ("genes that five reads chain", lambda count, rng: chained_genes(count, rng, 5), 300),
        ("pairs with stray introns", stray_introns, 100_000)]
    print_titles("locus", "count", "transcripts", "processor seconds", "MB")
    for title, shape, count in shapes:
        for size in (count, 10 * count):
            write_bam(shape(size, random.Random(1)), scratch / "locus.bam")
            run = measure(f"mfd-splice -q {scratch}/locus.bam | mfd-fit -t1 -f gtf > {scratch}/locus.gtf")
            transcripts = (scratch / "locus.gtf").read_text().count("\ttranscript\t")
            print_row([title, size, transcripts, f"{run.processor_seconds:.2f}", f"{run.megabytes:.0f}"])
