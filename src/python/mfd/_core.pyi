from threading import Event

from ._graph import Numbered

_Paths = list[tuple[int, list[int], list[int]]]


def decompose(graph: Numbered, seconds: float, threads: int, k: int | None, cancel: Event | None,
              /) -> tuple[int, _Paths, int, str]: ...


def safe_paths(graph: Numbered, seconds: float, threads: int, of_minima: bool, cancel: Event | None,
               /) -> tuple[int, list[list[int]], bool, bool | None, str]: ...


def fit(graph: Numbered, seconds: float, model: int, k: int | None, effort: int, dispersion: float | None,
        spread: float | None, penalty: float | None, tolerance: float, cancel: Event | None,
        /) -> tuple[int, _Paths, list[int], float, float, float, str]: ...
