"""mfd-fit: how many true paths it finds, how many errors it proves least, and what that takes."""
import json
import shlex
import statistics
from collections import Counter
from pathlib import Path
from typing import Sequence

import generate
from measure import measure, print_row, print_titles, read_graphs

Route = frozenset[tuple[tuple[str, str], int]]
NOISY_SETS = {"poisson": "-t1", "rough": "-t1", "cyclic-noisy": "--cycles --time-limit 1"}


def routes_in(graphs: list[str]) -> list[set[Route]]:
    """Of `weight node node ...` lines. A walk counts by how often it uses each edge."""
    walks = [[line.split()[1:] for line in graph.splitlines()[1:]] for graph in graphs]
    return [{frozenset(Counter(zip(nodes, nodes[1:])).items()) for nodes in graph if nodes} for graph in walks]


def f1(found: Sequence[set[Route]], truth: Sequence[set[Route]]) -> str:
    hits = sum(len(ours & true) for ours, true in zip(found, truth))
    return f"{2 * hits / (sum(map(len, found)) + sum(map(len, truth))):.3f}"


class Fits:
    def __init__(self, files: dict[str, Path], scratch: Path) -> None:
        self.files = {name: shlex.quote(str(path)) for name, path in files.items()}
        self.data = next(iter(files.values())).parent
        self.scratch = scratch

    def accuracy(self) -> None:
        print_titles("set", "command", "F1", "even graphs", "odd graphs", "wholly right", "seconds", "MB")
        output = self.scratch / "paths.gz"
        for name in filter(self.files.__contains__, NOISY_SETS):
            truth = routes_in(read_graphs(self.data / f"{name}.truth.gz"))
            commands = [f"mfd-fit {NOISY_SETS[name]}"]
            if "--cycles" not in commands[0]:
                commands += ["mfd-fit -t1 --effort 10", "mfd-correct | mfd-ilp --time-limit 0.1"]
            for command in commands:
                run = measure(f"exec 2>/dev/null <{self.files[name]}; {command} -f paths -z > {output}", 0)
                found = routes_in(read_graphs(output))
                whole = statistics.mean(ours == true for ours, true in zip(found, truth))
                print_row([name, command.replace("|", "then"), f1(found, truth), f1(found[::2], truth[::2]),
                           f1(found[1::2], truth[1::2]), f"{whole:.0%}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"])

    def proofs(self) -> None:
        if "errors" not in self.files:
            return
        print_titles("model", "optimal", "at flowpaths' optimum", "seconds")
        rows = [line.split("\t") for line in (self.data / "errors.errors").read_text().splitlines()[1:]]
        output = self.scratch / "fits.jsonl"
        for model in ("path-error", "absolute", "discordant", "cover"):
            run = measure(f"mfd-fit -q -t1 --model {model} --time-limit 0.5 -f jsonl {self.files['errors']} > {output}", 0)
            results = [json.loads(line) for line in output.read_text().splitlines()]
            known = {int(row[0]): int(row[3]) for row in rows if row[1] == model and row[3] != "-"}
            reached = sum(results[index].get("error") == error for index, error in known.items())
            print_row([model, f"{sum(result['status'] == 'optimal' for result in results)} of {len(results)}",
                       f"{reached} of {len(known)}" if known else "-", f"{run.seconds:.1f}"])

    def large_genomes(self) -> None:
        print_titles("segments", "paths", "segments in the wrong strain", "seconds, -t1", "-t2", "MB")
        graph, output = self.scratch / "strains.gfa", self.scratch / "fit.jsonl"
        for segments in (10_000, 100_000):
            text, strains = generate.three_strains(segments)
            graph.write_text(text)
            one, two = (measure(f"mfd-import -q {graph} | mfd-fit -q -t{threads} -f jsonl > {output}", 4) for threads in (1, 2))
            paths = [set(path["nodes"]) for path in json.loads(output.read_text())["paths"]]
            print_row([segments, len(paths), sum(min(len(path - strain) for strain in strains) for path in paths),
                       f"{one.seconds:.1f}", f"{two.seconds:.1f}", f"{two.megabytes:.0f}"])

    def scaling(self) -> None:
        models = ["likelihood", "absolute", "path-error", "discordant", "cover"]
        print_titles("graph", *models)
        graph = self.scratch / "large.graph"
        for shape in (generate.ladder, generate.ring, generate.genes):
            with graph.open("w") as file:
                file.writelines(generate.with_noise(shape(100_000 // 3)))
            runs = [measure(f"mfd-fit -q --cycles --model {model} {graph}", 0) for model in models]
            print_row([shape.__name__, *(f"{run.seconds:.1f} s, {run.megabytes:.0f} MB" for run in runs)])
