"""mfd-safe --minimum and mfd-fit --bootstrap: what they decide, how right that is, and what it takes."""
import json
import shlex
import statistics
from collections import Counter
from pathlib import Path
from typing import Any

from fits import routes_in
from measure import measure, print_row, print_titles, read_graphs

EXACT_SETS = {"salmon": "-t1", "human": "--time-limit 1", "mouse": "--time-limit 1", "pacbio": "--time-limit 1",
              "subpaths": "--time-limit 1", "human-inexact": "--time-limit 1"}


class Trust:
    def __init__(self, files: dict[str, Path], scratch: Path) -> None:
        self.files = files
        self.output = scratch / "trust.jsonl"

    def run(self, command: str, name: str) -> tuple[float, list[dict[str, Any]]]:
        run = measure(f"exec 2>/dev/null <{shlex.quote(str(self.files[name]))}; {command} -f jsonl > {self.output}", 0)
        return run.seconds, [json.loads(line) for line in self.output.read_text().splitlines()]

    def minima(self) -> None:
        print_titles("set", "options", "decided", "unique", "of those with over 10 paths", "edges: safe", "in every minimum",
                     "seconds")
        for name in filter(self.files.__contains__, EXACT_SETS):
            seconds, results = self.run(f"mfd-safe --minimum {EXACT_SETS[name]}", name)
            pairs = [pair for pair in zip(results, self.run("mfd-safe", name)[1]) if "incomplete" not in pair[0]]
            shares = [[result["unique"] for result, _ in pairs if len(result["paths"]) > least] for least in (0, 10)]
            lengths = [[len(path) - 1 for pair in pairs if len(pair[0]["paths"]) > 1
                        for path in pair[side][key]] for side, key in ((1, "safe_paths"), (0, "minimum_safe_paths"))]
            print_row([name, EXACT_SETS[name], f"{len(pairs)} of {len(results)}",
                       *(f"{statistics.mean(share):.1%}" if share else "-" for share in shares),
                       *(f"{statistics.mean(kind):.1f}" for kind in lengths), f"{seconds:.2f}"])

    def supports(self) -> None:
        print_titles("set", "support", "paths", "right", "of all true paths", "seconds")
        for name in filter(self.files.__contains__, ["poisson", "rough"]):
            truth = routes_in(read_graphs(self.files[name].with_name(f"{name}.truth.gz")))
            seconds, results = self.run("mfd-fit -t1 --bootstrap 20", name)
            judged = [(path["support"], frozenset(Counter(zip(path["nodes"], path["nodes"][1:])).items()) in true)
                      for result, true in zip(results, truth) for path in result["paths"]]
            for title, low, high in (("0.9 to 1", 0.9, 2), ("0.5 to 0.85", 0.5, 0.9), ("below 0.5", 0, 0.5)):
                right = [is_right for support, is_right in judged if low <= support < high]
                print_row([name, title, len(right), f"{statistics.mean(right):.1%}", f"{sum(right) / sum(map(len, truth)):.1%}",
                           f"{seconds:.1f}" if high > 1 else "-"])
