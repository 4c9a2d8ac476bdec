"""The (a, r) energy of one graph at one set of positions, and its forces."""

from dataclasses import dataclass

import numpy as np

from ..graph.csr import Graph
from ..runtime.arrays import Floats, Positions, Singles
from ..runtime.pool_core import ThreadPool
from ..runtime.positions import blank_positions
from .attraction_core import Attraction
from .barnes_hut_core import BarnesHut
from .enmity import Enmity
from .repulsion_core import Landmarks, Repulsion

MAX_DIM = 256


@dataclass(frozen=True)
class Scheme:
    """How repulsion is summed: Barnes-Hut at ``angle``, from ``landmarks``, or else exactly."""

    angle: float | None = None
    landmarks: int | None = None


@dataclass(frozen=True)
class Law:
    """The exponents of attraction and repulsion, and the lengths that soften each.

    A softened distance is ``sqrt(d**2 + softening**2)``.
    """

    a: float
    r: float
    soft_pull: float = 0.0
    soft_push: float = 0.0


class Field:
    """Forces on ``positions``, which a solver changes in place.

    The energy is that of attraction plus ``balance`` times that of repulsion. Node weights are
    scaled to sum to 1, so a balance near the total edge weight gives a layout of size near 1.
    ``path`` is an index into ``vector_paths()``.
    """

    def __init__(
        self,
        graph: Graph,
        node_weights: Floats,
        positions: Positions,
        dim: int,
        scheme: Scheme,
        pool: ThreadPool,
        path: int = 0,
    ) -> None:
        self.graph, self.positions, self.dim = graph, positions, dim
        self.mass: Singles = (node_weights / node_weights.sum()).astype(np.float32)
        self.push = blank_positions(graph.n, dim)
        self.attraction = Attraction(
            graph.indptr, graph.indices, graph.weights, positions, self.mass, path, pool
        )
        shared = (positions, self.mass, self.push, dim, path, pool)
        self._general = (
            Landmarks(*shared, scheme.landmarks or graph.n, graph.lean)
            if scheme.angle is None
            else BarnesHut(*shared, scheme.angle)
        )
        self.repulsion: Repulsion | Enmity = self._general
        if graph.foes is not None:
            self.repulsion = Enmity(self._general, graph.foes, graph.enmity, *shared)

    def repulsion_for_sweep(
        self, exponent: float, softening: float
    ) -> tuple[Positions | None, Landmarks | None, float]:
        """Return the forces that are ready, the landmarks that add the rest, and the virial."""
        general = self._general
        if not (isinstance(general, Landmarks) and general.can_survey(exponent)):
            return self.push, None, self.repulsion.forces(exponent, softening, False)[1]
        if not isinstance(self.repulsion, Enmity):
            return None, general, general.survey(softening)
        push, _, virial = self.repulsion.between_foes(exponent, softening)
        return push, general, virial + general.survey(softening)
