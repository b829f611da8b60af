"""Graphs that the benchmark makes itself."""
import math
import random
from collections import Counter
from typing import Iterable, Iterator


def scrambled(graph: str, rng: random.Random) -> str:
    """The same exact flow with its edges reversed and reordered, and its nodes renamed."""
    graph, title, subpaths = graph.partition("subpaths\n")
    header, count, *lines = graph.splitlines()
    edges = [line.split() for line in lines if line.strip()]
    nodes = sorted({node for edge in edges for node in edge[:2]})
    names = dict(zip(nodes, rng.sample(range(10 * len(nodes)), len(nodes))))
    rng.shuffle(edges)
    routes = (line.split()[:-1] for line in subpaths.splitlines())
    return "".join([f"{header}\n{count}\n", *(f"{names[head]} {names[tail]} {flow}\n" for tail, head, flow in edges), title,
                    *(" ".join(str(names[node]) for node in reversed(route)) + " 1.0\n" for route in routes)])


def planted(nodes: int, paths: int, length: int, rng: random.Random, leeway: float = 0, subpaths: int = 0) -> str:
    """Heavily overlapping random paths, with weights spread over three orders of magnitude."""
    flows: Counter[tuple[int, int]] = Counter()
    middles = []
    for _ in range(paths):
        route = [0, *sorted(rng.sample(range(1, nodes - 1), length - 2)), nodes - 1]
        flows.update(dict.fromkeys(zip(route, route[1:]), round(10 ** rng.uniform(1.5, 4.5))))
        middles.append(" ".join(map(str, route[length // 2:][:4])) + " 1.0\n")
    lines = [f"{u} {v} {flow - int(flow * leeway * (u % 3) / 2)} {flow + int(flow * leeway * (v % 3) / 2)}\n" if leeway
             else f"{u} {v} {flow}\n" for (u, v), flow in flows.items()]
    return "".join([f"# planted {paths}\n{nodes}\n", *lines, "subpaths\n" if subpaths else "", *middles[:subpaths]])


def chain(size: int) -> Iterator[str]:
    return (f"{node} {node + 1} 5\n" for node in range(size))


def comb(size: int) -> Iterator[str]:
    return (f"{node} {node + 1} {size - node}\n{node} t{node} 1\n" for node in range(size))


def crossings(size: int) -> Iterator[str]:
    """One node with about `size` ways through it, each of them a subpath."""
    ways = range(round(size ** 0.5))
    yield from (f"a{way} hub {len(ways)}\nhub b{way} {len(ways)}\n" for way in ways)
    yield "subpaths\n"
    yield from (f"a{before} hub b{after}\n" for before in ways for after in ways)


def ladder(size: int) -> Iterator[str]:
    for node in range(size):
        side = node % 7 + 1
        yield f"{node} a{node} {side}\na{node} {node + 1} {side}\n{node} {node + 1} {15 - side}\n"


def ring(size: int) -> Iterator[str]:
    """A ladder closed to a circle. Walks of weight 7 and 4 go through it twice, and one of 9 once."""
    for node in range(size):
        side = (7, 4, 9, 13, 16)[node % 5]
        yield f"{node} a{node} {side}\na{node} {node + 1} {side}\n{node} {node + 1} {31 - side}\n"
    yield f"s 0 20\n{size} 0 11\n{size} t 20\n"


def genes(size: int) -> Iterator[str]:
    """Many small graphs in one, each with two paths and a dozen edges."""
    for gene in range(size // 4):
        for node in range(5 * gene, 5 * gene + 4):
            side = (4, 11)[node % 3 % 2]
            yield f"{node} a{node} {side}\na{node} {node + 1} {side}\n{node} {node + 1} {15 - side}\n"


def with_noise(text: Iterable[str]) -> Iterator[str]:
    """Twenty times each flow, with about the noise of a read count."""
    rng = random.Random(1)
    for tail, head, flow in (line.split() for lines in text for line in lines.splitlines()):
        yield f"{tail} {head} {round(rng.gauss(20 * int(flow), (20 * int(flow)) ** 0.5))}\n"


def three_strains(segments: int) -> tuple[str, list[set[str]]]:
    """A GFA file of bubbles, in which one strain or another has a variant, and each strain's segments. Depth drifts."""
    rng, depths = random.Random(1), (165, 90, 45)
    lines: list[str] = []
    strains: list[set[str]] = [set() for _ in depths]
    for site in range(segments // 3):
        drift, odd = 1 + 0.3 * math.sin(site / 40), rng.randrange(3)
        for name, members in ((f"s{site}", {0, 1, 2}), (f"a{site}", {0, 1, 2} - {odd}), (f"b{site}", {odd})):
            length, mean = rng.randint(61, 400) if name[0] == "s" else 121, drift * sum(depths[strain] for strain in members)
            lines.append(f"S\t{name}\t*\tLN:i:{length}\tDP:f:{max(1, rng.gauss(mean, mean ** 0.5)):.1f}\n")
            for strain in members:
                strains[strain].add(name)
        lines += [f"L\t{tail}\t+\t{head}\t+\t60M\n" for side in (f"a{site}", f"b{site}")
                  for tail, head in ((f"s{site}", side), (side, f"s{site + 1}")) if head != f"s{segments // 3}"]
    return "".join(lines), strains
