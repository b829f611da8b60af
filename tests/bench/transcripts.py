"""From alignments to transcripts: mfd-splice and mfd-fit, beside StringTie."""
import bisect
import gzip
import re
import shlex
import statistics
import subprocess
from collections import Counter, defaultdict
from pathlib import Path

from measure import measure, print_row, print_titles

# A chromosome, and the exons' bases on either side of each intron.
Chain = tuple[str, tuple[int, ...]]


def count_by_names(alignments: Path) -> Counter[str]:
    """Simulated reads may be named after their transcripts, as in `ID_7`."""
    lines = subprocess.run(["samtools", "view", "-F", "0x980", alignments], check=True, capture_output=True, text=True).stdout
    return Counter(re.findall(r"^(\S+)_\S*\t", lines, re.MULTILINE))


def read_chains(path: Path, key: str, counts: Counter[str], per_base: bool = False) -> dict[Chain, float]:
    """The intron chains of a GTF file, each with the sum of this attribute, or else the counts, over its transcripts."""
    text = gzip.decompress(path.read_bytes()).decode() if path.suffix == ".gz" else path.read_text()
    exons: dict[tuple[str, str], list[tuple[int, int]]] = defaultdict(list)
    amounts: dict[tuple[str, str], float] = {}
    for cells in (line.split("\t") for line in text.splitlines() if not line.startswith("#")):
        attributes = dict(re.findall(r'(\w+) "([^"]*)"', cells[8]))
        transcript = cells[0], attributes.get("transcript_id", "")
        amounts.setdefault(transcript, float(attributes.get(key, counts[transcript[1]])))
        if cells[2] == "exon":
            exons[transcript].append((int(cells[3]), int(cells[4])))
    chains: dict[Chain, float] = defaultdict(float)
    for transcript, spans in exons.items():
        if sites := tuple(base for span in sorted(spans) for base in span)[1:-1]:
            length = sum(last - first + 1 for first, last in spans)
            chains[transcript[0], sites] += amounts[transcript] / (length if per_base else 1)
    return dict(chains)


def ranks(values: list[float]) -> list[float]:
    ordered = sorted(values)
    return [(bisect.bisect_left(ordered, value) + bisect.bisect_right(ordered, value)) / 2 for value in values]


def rank_correlation(truth: dict[Chain, float], found: dict[Chain, float], chains: list[Chain]) -> str:
    """Spearman's, if the truth has abundances."""
    if len({truth[chain] for chain in chains}) < 2:
        return "-"
    return f"{statistics.correlation(*(ranks([side[chain] for chain in chains]) for side in (truth, found))):.3f}"


def stringtie_options(alignments: Path) -> str:
    report = subprocess.run(["mfd-splice", alignments, "-o", "/dev/null"], check=True, capture_output=True, text=True).stderr
    if "long reads" in report:
        return "-L"
    return "--rf" if "stranded, reverse" in report else "--fr" * ("stranded, forward" in report)


def compare_on(alignments: Path, truth_file: Path, scratch: Path) -> None:
    bam, options = shlex.quote(str(alignments)), stringtie_options(alignments)
    truth = read_chains(truth_file, "reads", count_by_names(alignments), per_base=options != "-L")
    output = scratch / "transcripts.gtf"
    runs, results = [], []
    for command in (f"mfd-splice -q {bam} | mfd-fit -f gtf 2>/dev/null", f"stringtie {options} {bam}"):
        runs.append(measure(f"{command} > {output}", 3))
        results.append(read_chains(output, "cov", Counter()))
    common = [chain for chain in truth if all(chain in found for found in results)]
    right = [len(truth.keys() & found.keys()) for found in results]
    columns = [[f"{hits} of {len(found)}", f"{2 * hits / (len(truth) + len(found)):.3f}", rank_correlation(truth, found, common),
                f"{run.processor_seconds:.2f}", f"{run.megabytes:.0f}"] for found, hits, run in zip(results, right, runs)]
    print_row([alignments.stem, len(truth), *map("; ".join, zip(*columns))])


def compare_with_stringtie(directories: list[Path], scratch: Path) -> None:
    version = subprocess.run(["stringtie", "--version"], check=True, capture_output=True, text=True).stdout.strip()
    print_titles(f"mfd; StringTie {version}", "true chains", "right of found", "F1", "rank correlation",
                 "processor seconds", "MB")
    for directory in directories:
        for alignments in sorted(directory.rglob("*.bam")):
            for truth in [*alignments.parent.glob(f"{alignments.stem}.gtf*"), *alignments.parent.glob("truth.gtf*")][:1]:
                compare_on(alignments, truth, scratch)
