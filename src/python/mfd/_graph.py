"""From the caller's nodes and weights to the numbers that the library takes."""
from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from math import inf
from numbers import Rational
from typing import Any, Union

Graph = Any  # a networkx DiGraph or MultiDiGraph, or an iterable of edges
NodeWeights = Union[str, Mapping[Any, Any], None]
Reads = Union[Mapping[Any, int], Iterable[tuple[int, Sequence[Any]]]]
Row = tuple[int, int, Any, Any]

MOST = 10**15
UNLIMITED = 2**63 - 1  # as a high end
PLACES = 6


def as_whole_numbers(rows: list[Row]) -> list[Row]:
    """The quick way for the usual graph. Empty if some weight needs more care."""
    try:
        whole = [(tail, head, int(low), int(high)) for tail, head, low, high in rows if 0 <= low <= high <= MOST]
    except (ArithmeticError, TypeError, ValueError):
        return []
    return whole if whole == rows else []


def exactly(weight: Any) -> Fraction | None:
    """None if it is missing or infinite. A float is taken as it prints, so that 0.1 is a tenth in any precision."""
    try:
        if isinstance(weight, Rational):
            return Fraction(int(weight.numerator), int(weight.denominator))
        if weight is None or weight != weight or weight == inf:
            return None
        return Fraction(min(max(Decimal(str(weight)), Decimal(-1)), Decimal(10 * MOST)))
    except (ArithmeticError, TypeError, ValueError):
        raise ValueError(f"flow {weight!r} is not a number; write it like 5 or 0.25, or as None if it was not measured") from None


def places_of_flow(weight: Fraction) -> int:
    """As in the tools, floating-point dust does not count."""
    dust = min(max(weight / 10**14, Fraction(1, 10**9)), Fraction(1, 10**7))
    for places in range(PLACES + 1):
        if abs(weight - round(weight, places)) <= dust:
            return places
    raise ValueError(f"flow {float(weight)} passes the limit of six decimal places; round it")


def places_of_measurements(weights: list[Fraction]) -> int:
    """As in mfd-fit: six, but 7 to 12 digits of the largest weight, and none that is always 0."""
    places, largest = PLACES, max(weights, default=0)
    while places < 18 and largest * 10**places < 10**6:
        places += 1
    while places > 0 and largest * 10**places >= 10**12:
        places -= 1
    units = [round(weight * 10**places) for weight in weights]
    while places > 0 and all(unit % 10 == 0 for unit in units):
        places, units = places - 1, [unit // 10 for unit in units]
    return places


class Numbered:
    """A graph whose nodes are places in `nodes`, and whose weights count units of the place `decimals`."""

    def __init__(self, graph: Graph, flow: str | None, intervals: tuple[str, str] | None, node_weights: NodeWeights,
                 subpaths: Iterable[Sequence[Hashable]], starts: Iterable[Hashable], ends: Iterable[Hashable], cycles: bool,
                 reads: Reads = (), are_measured: bool = False) -> None:
        self._numbers: dict[Hashable, int] = {}
        self.given_edges: list[Any] = []
        self.edges: list[Row] = []
        self._add_edges(graph, intervals or (flow, flow), node_weights is not None or bool(reads))
        if isinstance(node_weights, str):
            name, nodes = node_weights, graph.nodes(data=True) if hasattr(graph, "nodes") else ()
            node_weights = {node: data[name] for node, data in nodes if name in data}
            if not node_weights:
                raise ValueError(f"no node has the attribute {name!r}")
        self.node_weights: list[Row] = []
        for node, weight in (node_weights or {}).items():
            low, high = weight if isinstance(weight, (tuple, list)) else (weight, weight)
            if node not in self._numbers and not (hasattr(graph, "has_node") and graph.has_node(node)):
                raise ValueError(f"node_weights names {node}, which is no node")
            (number,) = self._number([node])
            self.node_weights.append((number, number, low, high))
        self.subpaths = [self._number(subpath) for subpath in subpaths]
        self.starts, self.ends, self.cycles = self._number(starts), self._number(ends), bool(cycles)
        counted = ((count, nodes) for nodes, count in reads.items()) if isinstance(reads, Mapping) else reads
        self.reads = [self._read(count, list(nodes)) for count, nodes in counted]
        self.nodes = list(self._numbers)
        self.decimals = 0
        rows = self.edges + self.node_weights
        rows = as_whole_numbers(rows) or self._scaled(rows, are_measured)
        self.edges, self.node_weights = rows[:len(self.edges)], rows[len(self.edges):]

    def _number(self, nodes: Iterable[Hashable]) -> list[int]:
        return [self._numbers.setdefault(node, len(self._numbers)) for node in nodes]

    def _add_edges(self, graph: Graph, keys: tuple[str | None, str | None], may_lack: bool) -> None:
        is_networkx = hasattr(graph, "is_directed")
        if is_networkx and not graph.is_directed():
            raise ValueError("the graph is undirected; give a DiGraph or a MultiDiGraph")
        if is_networkx:
            graph = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
        elif isinstance(graph, Mapping):  # the first two of (u, v) or (u, v, key), as networkx gives them
            graph = [(*edge[:2], value) if isinstance(edge, tuple) else edge for edge, value in graph.items()]
        elif getattr(graph, "keys", None) is True:  # a multigraph's edges(keys=True, data=...)
            graph = [(edge[0], edge[1], edge[-1]) for edge in graph]
        numbers, (low_key, high_key) = self._numbers, keys
        for edge in graph:
            if isinstance(edge, (str, bytes)) or not hasattr(edge, "__len__") or not 2 <= len(edge) <= 4:
                raise ValueError(f"{edge!r} is no edge; give (u, v), (u, v, flow) or (u, v, low, high)")
            last = edge[-1]
            if len(edge) == 2:
                low = high = None
            elif is_networkx or isinstance(last, dict):
                if not may_lack and (low_key not in last or high_key not in last):
                    lacking = high_key if low_key in last else low_key
                    raise ValueError(f"edge {edge[0]} -> {edge[1]} has no attribute {lacking!r}; "
                                     "name the right one, or set it to None if it was not measured")
                low, high = last.get(low_key), last.get(high_key)
            else:
                low, high = last if len(edge) == 3 and isinstance(last, tuple) and len(last) == 2 else (edge[2], last)
            self.given_edges.append(edge[:-1] if is_networkx else edge)
            self.edges.append((numbers.setdefault(edge[0], len(numbers)), numbers.setdefault(edge[1], len(numbers)), low, high))

    def _read(self, count: int, nodes: list[Any]) -> tuple[int, list[int], list[int]]:
        gap = nodes.index(...) if ... in nodes else len(nodes)
        if count != int(count) or ... in nodes[gap + 1:]:
            raise ValueError(f"the reads {nodes} need a whole count, and at most one gap")
        return min(max(int(count), -1), MOST + 1), self._number(nodes[:gap]), self._number(nodes[gap + 1:])

    def _scaled(self, rows: list[Row], are_measured: bool) -> list[Row]:
        if any(low == inf for _, _, low, _ in rows):
            raise ValueError("a flow passes the limit of 10^15; scale the flows down")
        ranges = [(exactly(low), exactly(high)) for _, _, low, high in rows]
        weights = list({weight for ends in ranges for weight in ends if weight is not None})
        self.decimals = places_of_measurements(weights) if are_measured else max(map(places_of_flow, weights), default=0)
        # What is out of range stays so, for the library to refuse.
        units = {weight: min(max(round(weight * 10**self.decimals), -1), MOST + 1) for weight in weights}
        for at, (low, high) in enumerate(ranges):
            rows[at] = (*rows[at][:2], 0 if low is None else units[low], UNLIMITED if high is None else units[high])
        return rows

    def weight(self, units: int) -> float:
        return units / 10.0**self.decimals if self.decimals else units
