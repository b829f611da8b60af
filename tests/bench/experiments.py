"""Several samples at once: mfd-splice --samples, beside the same files pooled and StringTie's four steps."""
import math
import re
import statistics
from collections import Counter
from pathlib import Path

from guides import misplaced_share, shell
from measure import measure, print_row, print_titles
from transcripts import Chain, read_chains, stringtie_options

SAMPLES = "mfd-splice -q -t 1 --samples *.bam | mfd-fit -q -t 1"
POOLED = "mfd-splice -q -t 1 *.bam | mfd-fit -q -t 1 -f gtf"


def stringtie_steps(options: str) -> str:
    """Assembles each, merges, and weighs each again. The script for the matrix is left out."""
    return (f"for f in *.bam; do stringtie {options} $f -o $f.first; done; stringtie --merge *.first -o merged.gtf; "
            f"for f in *.bam; do stringtie {options} -e -G merged.gtf $f -o $f.again; done")


def depths_in(path: Path) -> dict[Chain, float]:
    return read_chains(path, "cov", Counter())


def errors(truths: list[dict[Chain, float]], found: list[dict[Chain, float]], chains: set[Chain]) -> tuple[float, float]:
    """Over these chains: the mean share of a sample that is misplaced, and the median error of log2 ratios to the next sample."""
    def shares(amounts: dict[Chain, float]) -> dict[str, float]:
        total = sum(amounts.get(chain, 0) for chain in chains)
        return {str(chain): amounts.get(chain, 0) / total for chain in chains}
    true, own = [*map(shares, truths)], [*map(shares, found)]
    floor = 0.01 / len(chains)  # so that 0 has a logarithm

    def log_ratio(samples: list[dict[str, float]], at: int, name: str) -> float:
        return math.log2((samples[at][name] + floor) / (samples[at - 1][name] + floor))
    return (statistics.mean(map(misplaced_share, true, own)),
            statistics.median(abs(log_ratio(own, at, name) - log_ratio(true, at, name)) for at in range(len(true))
                              for name in true[0]))


def compare(name: str, files: list[Path], truth_files: list[Path], scratch: Path) -> None:
    """There is one truth for each file, with abundances; or one for all."""
    shell("rm -f *.bam *.first *.again", scratch)
    for file in files:
        (scratch / file.name).symlink_to(file.resolve())
    commands = (f"{SAMPLES} -f counts > counts.tsv", f"{POOLED} > pooled.gtf", stringtie_steps(stringtie_options(files[0])))
    seconds = [measure(f"cd {scratch} && {command}", 3).processor_seconds for command in commands]
    shell(f"{SAMPLES} -o all.mfd; mfd-view -f gtf all.mfd > all.gtf", scratch)
    truths = [read_chains(path, "reads", Counter(), per_base=True) for path in truth_files]
    truth = {chain for own in truths for chain in own}
    found = [set(depths_in(scratch / gtf)) for gtf in ("all.gtf", "pooled.gtf", "merged.gtf")]
    row = [name, len(files), "; ".join(f"{len(own & truth)}/{len(own)}" for own in found),
           "; ".join(f"{2 * len(own & truth) / (len(own) + len(truth)):.3f}" for own in found),
           "; ".join(f"{own:.2f}" for own in seconds)]
    if len(truths) == 1:
        return print_row([*row, "-", "-"])
    shell("".join(f"mfd-view -f gtf --sample {file.stem} all.mfd > {file.stem}.own; " for file in files), scratch)
    sides = [errors(truths, [depths_in(scratch / (file.stem + suffix)) for file in files], truth & found[0] & found[2])
             for suffix in (".own", ".bam.again")]
    print_row([*row, *("; ".join(f"{side[at]:.3f}" for side in sides) for at in (0, 1))])


def compare_experiments(rna: Path, simulated: list[Path], scratch: Path) -> None:
    """Each further directory has the samples of one experiment, as NAME.bam beside NAME.gtf."""
    print_titles("mfd --samples; mfd pooled; StringTie --merge", "samples", "right of found", "F1", "processor seconds",
                 "error of abundances: mfd; StringTie -e", "error of log2 ratios")
    mixes = sorted((rna / "sirv-mixes").glob("*.bam"), key=lambda path: path.stem[::-1])
    for name, files in (("SIRV", mixes[:2]), ("SIRV, first samples", mixes[:3]), ("SIRV, second samples", mixes[3:]),
                        ("SIRV", mixes)):
        compare(name, files, [rna / "sirv-mixes/truth.gtf.gz"], scratch)
    for directory in simulated:
        files = sorted(directory.glob("*.bam"), key=lambda path: [*map(int, re.findall(r"\d+", path.stem))])
        for count in sorted({min(count, len(files)) for count in (2, 6, 24)}):
            compare(directory.name, files[:count], [file.with_suffix(".gtf") for file in files[:count]], scratch)
