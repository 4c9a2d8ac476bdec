"""Repulsion along negative edges."""

import numpy as np

from ..graph.csr import Graph
from ..runtime import tuning
from ..runtime.arrays import Positions, Singles
from ..runtime.pool_core import ThreadPool
from ..runtime.positions import zero_positions
from .attraction_core import Attraction
from .repulsion_core import Repulsion


class Enmity:
    """The repulsion of all pairs, and by the same softened law that of the pairs who are ``foes``.

    Negative edges are evidence where the general repulsion is only an assumption, so they take its
    place as far as their weight goes. ``enmity`` is that weight over the positive edges'.
    """

    def __init__(
        self,
        general: Repulsion,
        foes: Graph,
        enmity: float,
        positions: Positions,
        mass: Singles,
        force: Positions,
        dim: int,
        path: int,
        pool: ThreadPool,
    ) -> None:
        self._general, self._force, self._pull = general, force, zero_positions(foes.n, dim)
        self._edges = Attraction(
            foes.indptr, foes.indices, foes.weights, positions, mass, path, pool
        )
        general_share = max(1 - enmity, tuning.LEAST_REPULSION)
        self._scale = enmity / general_share / float(foes.strength.sum())

    def resample(self, key: int) -> None:
        """Renew the landmarks."""
        self._general.resample(key)

    def forces(self, exponent: float, softening: float, with_energy: bool) -> tuple[float, float]:
        """Write the forces. Return the energy and the virial."""
        energy, virial = self._general.forces(exponent, softening, with_energy)
        push, edge_energy, edge_virial = self.between_foes(exponent, softening)
        self._force += push
        return energy + edge_energy, virial + edge_virial

    def between_foes(self, exponent: float, softening: float) -> tuple[Positions, float, float]:
        """Return the forces, the energy and the virial of the negative edges alone."""
        # Repulsion along an edge is its attraction, reversed.
        energy, virial = self._edges.forces(exponent, softening, self._pull)
        self._pull *= np.float32(-self._scale)
        return self._pull, -self._scale * energy, self._scale * virial
