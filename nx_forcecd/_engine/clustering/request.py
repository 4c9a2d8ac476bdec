"""What a clusterer is given, and what it may give back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..arrays import Ints, Rows
from ..graph import Graph
from ..pieces import Pieces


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


class Clusters(NamedTuple):
    """Labels, where -1 is noise.

    A clusterer that cuts a tree also gives the ``scale`` of the cut, a resolution of modularity,
    and the ``pieces`` of the graph if it is disconnected.
    """

    labels: Ints
    scale: float | None = None
    pieces: Pieces | None = None
