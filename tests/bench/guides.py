"""With an annotation: known and new transcripts beside StringTie, abundances beside it and Salmon, and a whole sample."""
import gzip
import re
import subprocess
from collections import Counter
from pathlib import Path

from measure import measure, print_row, print_titles
from transcripts import read_chains, stringtie_options

MIXES = [f"sirv-mixes/mix{mix}_{sample}" for sample in (1, 2) for mix in (1, 2, 3)]
# Alignments and their guides.
GUIDED = [*((mix, f"sirv-mixes/{guide}") for guide in ("overannotated", "partial") for mix in MIXES),
          *((reads, f"chr22.{guide}") for guide in ("annotation", "partial") for reads in ("short", "long")),
          ("sirv-nanopore", "sirv-nanopore")]
WEIGHED = [*((f"sirv-mixes/mix1_{sample}", f"sirv-mixes/{guide}") for sample in (1, 2) for guide in ("truth", "overannotated")),
           ("short", "chr22.annotation"), ("long", "chr22.annotation")]


def shell(command: str, directory: Path) -> str:
    return subprocess.run(["bash", "-eo", "pipefail", "-c", command], cwd=directory, check=True, capture_output=True,
                          text=True).stdout


def prepare(rna: Path, reads: str, guide: str, scratch: Path) -> None:
    """Puts reads.bam, guide.gtf and truth.gtf into the directory."""
    (scratch / "reads.bam").write_bytes((rna / f"{reads}.bam").read_bytes())
    for name, source in (("guide", guide), ("truth", "sirv-mixes/truth" if reads in MIXES else reads)):
        (scratch / f"{name}.gtf").write_bytes(gzip.decompress((rna / f"{source}.gtf.gz").read_bytes()))


def assemble(rna: Path, scratch: Path) -> None:
    print_titles("with a guide: mfd; StringTie -G", "guide", "right of found", "F1", "right, and not in the guide")
    for reads, guide in GUIDED:
        prepare(rna, reads, guide, scratch)
        truth, known = (read_chains(scratch / name, "", Counter()).keys() for name in ("truth.gtf", "guide.gtf"))
        columns = []
        for command in ("mfd-splice --guide guide.gtf reads.bam | mfd-fit -f gtf",
                        f"stringtie {stringtie_options(scratch / 'reads.bam')} -G guide.gtf reads.bam"):
            shell(f"{command} > found.gtf", scratch)
            found = read_chains(scratch / "found.gtf", "cov", Counter()).keys()
            right = truth & found
            columns.append([f"{len(right)}/{len(found)}", f"{2 * len(right) / (len(truth) + len(found)):.3f}",
                            str(len(right - known))])
        print_row([Path(reads).name, Path(guide).name, *map("; ".join, zip(*columns))])


def true_abundances(gtf: str, per_base: bool) -> dict[str, float]:
    """By the attribute `reads`; without it, all are alike."""
    lengths: Counter[str] = Counter()
    reads: dict[str, float] = {}
    for cells in (line.split("\t") for line in gtf.splitlines()):
        attributes = dict(re.findall(r'(\w+) "([^"]*)"', cells[8]))
        lengths[attributes["transcript_id"]] += int(cells[4]) - int(cells[3]) + 1
        if "reads" in attributes:
            reads[attributes["transcript_id"]] = float(attributes["reads"])
    return {name: reads[name] / (length if per_base else 1) if reads else 1 for name, length in lengths.items()}


def abundances_in(text: str) -> dict[str, float]:
    """The TPM of a quant.sf, or the cov of a GTF."""
    if text.startswith("Name\t"):
        return {cells[0]: float(cells[3]) for cells in map(str.split, text.splitlines()[1:])}
    return {name: float(cov) for name, cov in re.findall(r'\ttranscript\t.*? transcript_id "([^"]+)".*? cov "([^"]+)"', text)}


def misplaced_share(truth: dict[str, float], found: dict[str, float]) -> float:
    """The share of all molecules that went to a wrong transcript."""
    all_true, all_found = sum(truth.values()), sum(found.values())
    return sum(abs(truth.get(name, 0) / all_true - found.get(name, 0) / all_found) for name in truth.keys() | found.keys()) / 2


def weigh(rna: Path, scratch: Path) -> None:
    print_titles("error of abundances", "guide", "mfd -f gtf", "mfd -f quant", "StringTie -e", "Salmon")
    # Salmon needs the transcripts' sequences. Those are taken from the reads, with A where there are none.
    salmon = ("samtools consensus -a -m simple -c 0 --show-ins no --show-del yes reads.bam | "
              "sed '/^>/!s/[^ACGT]/A/g' > genome.fa; "
              "rm -f genome.fa.fai; gffread -w guide.fa -g genome.fa guide.gtf; "
              "salmon --no-version-check index -t guide.fa -i index >&2; "
              "samtools collate -O reads.bam | samtools fastq -1 1.fq -2 2.fq -s /dev/null; "
              "salmon --no-version-check quant -i index -l A -1 1.fq -2 2.fq -o salmon {} >&2; cat salmon/quant.sf")
    for reads, guide in WEIGHED:
        prepare(rna, reads, guide, scratch)
        truth = true_abundances((scratch / "truth.gtf").read_text(), per_base=reads != "long")
        fit = "mfd-splice --guide guide.gtf reads.bam | mfd-fit --known-only"
        runs = [[f"{fit} -f gtf"], [f"{fit} -f quant"],
                [f"stringtie {stringtie_options(scratch / 'reads.bam')} -e -G guide.gtf reads.bam"],
                [salmon.format(options)
                 for options in ("", "--seqBias --gcBias", "--seqBias --gcBias --posBias")] * (reads in MIXES)]
        errors = [[misplaced_share(truth, abundances_in(shell(command, scratch))) for command in options] for options in runs]
        print_row([Path(reads).name, Path(guide).name, *(f"{min(tried):.3f}" if tried else "-" for tried in errors)])


def whole_sample(rna: Path, scratch: Path, chromosomes: int = 100) -> None:
    """Each chromosome has the simulated pairs with their annotation, and before them those of another set."""
    def alignments(name: str) -> bytes:
        lines = subprocess.run(["samtools", "view", "-F", "4", rna / f"{name}.bam"], check=True, capture_output=True).stdout
        return re.sub(rb"(?m)^([^\t]*\t[^\t]*\t)[^\t]*", b"\\1\0", lines)
    simulated, others = alignments("short"), [alignments(name) for name in ("hisat2", "airway", MIXES[0], "hisat2", "airway")]
    annotation = gzip.decompress((rna / "chr22.annotation.gtf.gz").read_bytes()).decode()
    with subprocess.Popen(["samtools", "view", "-b", "-@", "2", "-o", scratch / "whole.bam"], stdin=subprocess.PIPE) as packer:
        assert packer.stdin
        packer.stdin.writelines(b"@SQ\tSN:c%d\tLN:60000000\n" % number for number in range(chromosomes))
        packer.stdin.writelines((others[number % len(others)] + simulated).replace(b"\0", b"c%d" % number)
                                for number in range(chromosomes))
    (scratch / "whole.gtf").write_text("".join(annotation.replace("chr22\t", f"c{number}\t").replace('"ENS', f'"c{number}ENS')
                                               for number in range(chromosomes)))
    print_titles("a whole sample", "seconds", "processor seconds", "MB")
    for command in ("samtools view -c whole.bam", "mfd-splice -q -t 1 --guide whole.gtf whole.bam -o 1.mfd",
                    "mfd-fit -q -t 1 -f gtf 1.mfd", "mfd-fit -q -t 1 --known-only -f quant 1.mfd",
                    "mfd-splice -q -t 2 --guide whole.gtf whole.bam -o 2.mfd", "mfd-fit -q -t 2 -f gtf 2.mfd"):
        run = measure(f"cd {scratch} && {command} 2> log", 0)
        print_row([command, f"{run.seconds:.1f}", f"{run.processor_seconds:.1f}", f"{run.megabytes:.0f}"])
    shell("cmp 1.mfd 2.mfd; rm whole.* ?.mfd", scratch)
