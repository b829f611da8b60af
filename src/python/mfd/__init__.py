"""Minimum flow decomposition: the fewest weighted paths that add up to the weights on a directed graph.

    >>> import mfd
    >>> result = mfd.decompose([("s", "a", 7), ("a", "t", 4), ("a", "u", 3)])
    >>> result.status, [(path.weight, path.nodes) for path in result.paths]
    ('optimal', [(4, ['s', 'a', 't']), (3, ['s', 'a', 'u'])])

The manual page mfd-python(3) says more.
"""
from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from threading import Event
from typing import Any, Literal, get_args

from . import _core
from ._graph import UNLIMITED, Graph, NodeWeights, Numbered, Reads

__all__ = ["Decomposition", "Fit", "Path", "SafePaths", "decompose", "fit", "safe_paths"]

# In the library's order.
Status = Literal["optimal", "feasible", "infeasible", "unsolved"]
FitStatus = Literal["optimal", "fitted", "infeasible", "unsolved"]
Model = Literal["likelihood", "absolute", "path-error", "discordant", "cover", "discordant-nodes"]
_STATUSES: tuple[Status, ...] = get_args(Status)


@dataclass
class Path:
    """`weight` is an int if all weights of the graph are whole. `edges` tell parallel edges apart: they are (u, v) or
    (u, v, key) for a networkx graph, and else the items of the list that was given. `slack` is for the model path-error."""

    weight: float
    nodes: list[Any]
    edges: list[Any]
    slack: float | None = None


@dataclass
class Decomposition:
    """The paths are verified, and come heaviest first. No decomposition has fewer than `lower_bound`; the status is
    "optimal" if these have so many. `reason` says why there is none, or why work stopped short of the time limit."""

    status: Status
    paths: list[Path]
    lower_bound: int
    reason: str


@dataclass
class Fit:
    """The least error lies between `error_bound` and `error`; the status is "optimal" if they meet. A fit proves nothing
    about the fewest paths, so `lower_bound` is 0. `unexplained_reads` lie in none of the paths."""

    status: FitStatus
    paths: list[Path]
    error: float
    error_bound: float
    unexplained_reads: int
    reason: str
    lower_bound: int = 0


@dataclass
class SafePaths:
    """Lists of nodes. They are safe even if they are not known to be all the maximal ones, which `is_complete` says.
    `is_unique` says whether there is only one minimum, once that is proved. `status` is of the decomposition at hand."""

    status: Status
    paths: list[list[Any]]
    is_complete: bool
    is_unique: bool | None
    reason: str


def _paths(graph: Numbered, found: list[tuple[int, list[int], list[int]]]) -> list[Path]:
    nodes, edges = graph.nodes, graph.given_edges
    return [Path(graph.weight(units), [nodes[at] for at in own_nodes], [edges[at] for at in own_edges])
            for units, own_nodes, own_edges in found]


def _check(time_limit: float, k: int | None, **positive: int) -> None:
    if not time_limit >= 0 or (k is not None and not 0 <= operator.index(k) < 2**32):
        raise ValueError("time_limit and k must be 0 or more, and k below 2^32")
    for name, number in positive.items():
        if not 0 < operator.index(number) < 2**31:
            raise ValueError(f"{name} must be positive, and below 2^31")


def decompose(graph: Graph, flow: str | None = "flow", *, intervals: tuple[str, str] | None = None,
              node_weights: NodeWeights = None, subpaths: Iterable[Sequence[Hashable]] = (), starts: Iterable[Hashable] = (),
              ends: Iterable[Hashable] = (), cycles: bool = False, k: int | None = None, time_limit: float = 60,
              threads: int = 1, cancel: Event | None = None) -> Decomposition:
    """Finds the fewest paths that add up to an exact flow, and proves that there are no fewer.

    graph: a networkx DiGraph or MultiDiGraph; or edges (u, v, flow), (u, v, low, high), (u, v, attributes) or (u, v);
        or a mapping from (u, v) to the flow.
    flow: the edges' attribute. A flow of None or NaN was not measured, and may be any amount. With `node_weights`,
        flow=None reads no attribute of the edges.
    intervals: the two attributes that hold the low and the high end, in place of `flow`. A high end may be math.inf.
    node_weights: the nodes' attribute, or a mapping from nodes; each is a weight or (low, high). Edges then need none,
        but the flows that they have count too.
    subpaths: lists of nodes that some path must contain.
    starts, ends: nodes at which paths may start or end, besides the sources and sinks.
    cycles: whether to allow them. Paths are then walks.
    k: stop at the first decomposition of at most so many paths, or once `lower_bound` is more.
    time_limit: in seconds. After that the best paths so far are returned, as "feasible".
    threads: for a hard graph.
    cancel: setting this event from another thread ends the call as the time limit would.

    Raises ValueError for a bad graph, such as a flow that is not conserved.
    """
    _check(time_limit, k, threads=threads)
    numbered = Numbered(graph, flow, intervals, node_weights, subpaths, starts, ends, cycles)
    status, paths, lower_bound, reason = _core.decompose(numbered, time_limit, threads, k, cancel)
    return Decomposition(_STATUSES[status], _paths(numbered, paths), lower_bound, reason)


def safe_paths(graph: Graph, flow: str | None = "flow", *, minimum: bool = False, intervals: tuple[str, str] | None = None,
               node_weights: NodeWeights = None, subpaths: Iterable[Sequence[Hashable]] = (), starts: Iterable[Hashable] = (),
               ends: Iterable[Hashable] = (), cycles: bool = False, time_limit: float = 60, threads: int = 1,
               cancel: Event | None = None) -> SafePaths:
    """Finds the runs of nodes that lie in some path of every decomposition; or, with `minimum`, of every minimum one.

    The other arguments are those of decompose().
    """
    _check(time_limit, None, threads=threads)
    numbered = Numbered(graph, flow, intervals, node_weights, subpaths, starts, ends, cycles)
    status, paths, is_complete, is_unique, reason = _core.safe_paths(numbered, time_limit, threads, bool(minimum), cancel)
    return SafePaths(_STATUSES[status], [[numbered.nodes[at] for at in path] for path in paths], is_complete, is_unique, reason)


def fit(graph: Graph, flow: str | None = "flow", *, model: Model = "likelihood", node_weights: NodeWeights = None,
        reads: Reads = (), subpaths: Iterable[Sequence[Hashable]] = (), starts: Iterable[Hashable] = (),
        ends: Iterable[Hashable] = (), cycles: bool = False, k: int | None = None, time_limit: float = 60, effort: int = 1,
        dispersion: float | None = None, spread: float | None = None, penalty: float | None = None, tolerance: float = 0.1,
        cancel: Event | None = None) -> Fit:
    """Finds the paths that best explain measured weights, such as read counts, which need not be conserved.

    model: what to minimise. The default chooses the number of paths by itself.
    reads: (count, nodes) pairs, or a mapping from tuples of nodes to counts. `...` stands for the gap between two mates.
    k: at most so many paths.
    effort, dispersion, spread, penalty, tolerance: as the options of mfd-fit(1).

    The other arguments are those of decompose().
    """
    _check(time_limit, k, effort=effort, **{"k of a fit": 1 if k is None else k})
    if model not in get_args(Model):
        raise ValueError(f"{model!r} is no model; choose from {', '.join(get_args(Model))}")
    numbered = Numbered(graph, flow, None, node_weights, subpaths, starts, ends, cycles, reads, are_measured=True)
    if any(low != high and (low, high) != (0, UNLIMITED) for _, _, low, high in numbered.edges + numbered.node_weights):
        raise ValueError("intervals are no measurements, and cannot be fitted; use decompose()")
    status, found, slacks, error, bound, unexplained, reason = _core.fit(
        numbered, time_limit, get_args(Model).index(model), k, effort, dispersion, spread, penalty, tolerance, cancel)
    paths = _paths(numbered, found)
    for path, slack in zip(paths, slacks):
        path.slack = numbered.weight(slack)
    return Fit(get_args(FitStatus)[status], paths, error, bound, int(unexplained), reason)
