"""What the engine returns."""

from dataclasses import dataclass
from typing import NamedTuple

from .arrays import Ints, Mask, Rows
from .graph import Graph


class Lineage(NamedTuple):
    """What an update needs to know of the search that it continues.

    ``recipe`` stands for the options, ``scale`` is the resolution of the cut, and ``drift`` the
    share of the edge weight that has changed since the last full search.
    """

    recipe: str
    scale: float
    drift: float = 0.0


@dataclass(frozen=True, eq=False)
class Detection:
    """A partition, and the layout that it came from. ``graph`` has tempered weights."""

    graph: Graph
    rows: Rows
    dim: int
    labels: Ints
    noise: Mask
    lineage: Lineage | None = None
