"""What a clusterer is given."""

from dataclasses import dataclass

from ..arrays import Rows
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

    @property
    def points(self) -> Rows:
        """The rows without their padding."""
        return self.rows[:, : self.dim]
