"""What a clusterer is given, and what it may give back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..arrays import Ints, Rows
from ..graph import Graph


@dataclass(frozen=True, eq=False)
class Request:
    """A settled layout of a graph with at least one edge, and what the user asked of it."""

    graph: Graph
    rows: Rows
    dim: int
    k: int | None
    resolution: float
    refine: bool
    # Changes `rows` if they have had fewer than this many sweeps, and returns whether it did.
    settle_further: Callable[[int], bool] = lambda sweeps: False

    @property
    def points(self) -> Rows:
        """The rows without their padding."""
        return self.rows[:, : self.dim]


class Scaled(NamedTuple):
    """Labels, with the resolution of modularity at which they were cut from a tree."""

    labels: Ints
    scale: float
