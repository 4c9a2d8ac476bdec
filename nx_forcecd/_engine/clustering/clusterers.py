"""The table of clusterers."""

from collections.abc import Callable
from dataclasses import dataclass

from ..arrays import Ints
from ..checks import check_choice
from ..run import Run
from .cut import cluster_by_tree
from .dbscan import cluster_by_density
from .request import Request


@dataclass(frozen=True)
class Clusterer:
    """A way from positions to labels, where -1 is noise.

    The pipeline gives noise a community and reaches an exact ``k``, so ``cluster`` need not.
    ``connected`` communities are split into their connected parts, and others only between the
    graph's components. A clusterer with ``refine`` moves nodes itself, and does so by default.
    """

    name: str
    cluster: Callable[[Request, Run], Ints]
    has_resolution: bool = False
    connected: bool = False
    refine: bool = False


CLUSTERERS = {
    "tree": Clusterer("tree", cluster_by_tree, has_resolution=True, connected=True, refine=True),
    "dbscan": Clusterer("dbscan", cluster_by_density, has_resolution=True, connected=True),
}


def find_clusterer(clustering: object) -> Clusterer:
    """Return the clusterer that a user's argument names."""
    return CLUSTERERS[check_choice("clustering", clustering, CLUSTERERS)]
