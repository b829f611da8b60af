"""Running a command for its time and memory, and reading graph files and results."""
import argparse
import gzip
import os
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable


@dataclass
class Run:
    seconds: float
    megabytes: float
    processor_seconds: float


@dataclass
class Row:
    """A row of `-f tsv`."""
    index: int
    status: str
    paths: int
    lower_bound: int


def parse_arguments(parser: argparse.ArgumentParser) -> argparse.Namespace:
    parser.add_argument("--bin", type=Path, required=True, help="the directory of the tools")
    parser.add_argument("--data", type=Path, required=True, help="the directory of NAME.graph.gz and NAME.ref")
    parser.add_argument("--catfish", type=Path, help="a Catfish binary to measure alongside")
    arguments = parser.parse_args()
    os.environ["PATH"] = f"{arguments.bin.resolve()}:{os.environ['PATH']}"
    return arguments


def wall_time(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def processor_time() -> float:
    """Of all child processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: str, patience: float = 1.0) -> Run:
    """The median wall time of a shell pipeline, repeated for about `patience` seconds, and its largest process."""
    runs: list[Run] = []
    with tempfile.NamedTemporaryFile("r") as report:
        while sum(run.seconds for run in runs) <= patience:
            before = processor_time()
            seconds = wall_time(["/usr/bin/time", "-f", "%M", "-o", report.name, "sh", "-c", command])
            runs.append(Run(seconds, int(Path(report.name).read_text()) / 1024, processor_time() - before))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def parse_rows(table: str) -> list[Row]:
    cells = (line.split("\t") for line in table.splitlines()[1:])
    return [Row(int(cell[0]), cell[4], int(cell[5]), int(cell[6])) for cell in cells]


def read_graphs(path: Path) -> list[str]:
    text = gzip.decompress(path.read_bytes()).decode()
    return [f"#{block.rstrip()}\n" for block in ("\n" + text).split("\n#")[1:]]


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_titles(*titles: str) -> None:
    print()
    print_row(titles)
    print_row(["---"] * len(titles))
