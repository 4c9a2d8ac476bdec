"""The best cut of a merge tree at every resolution."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..graph.chance import end_shares
from ..graph.csr import Graph
from ..runtime.arrays import Floats, Ints, Offsets
from ..runtime.pool_core import ThreadPool
from .tree import MergeTree


@dataclass(frozen=True, eq=False)
class Profile:
    """Nested cuts, from single nodes to whole components.

    Cut i is the one of highest modularity from ``resolution[i]`` down to ``resolution[i + 1]``.
    ``inside`` is its share of the edge weight inside communities, ``chance`` the share that the
    degrees alone would put there. In a signed graph, ``inside`` also gains the negative weight
    that the cut keeps out.
    ``coarseness`` is the chance share if all edges weighed the same, which a heavy community cannot
    dominate. ``first_cut`` has an entry per merge: the finest cut that makes it.
    """

    tree: MergeTree
    first_cut: Offsets
    resolution: Floats
    inside: Floats
    chance: Floats
    coarseness: Floats

    @classmethod
    def of(cls, graph: Graph, tree: MergeTree, pool: ThreadPool) -> Self:
        """Measure every cut of a tree with at least one merge."""
        joined, expected, against = tree.edge_shares(graph, pool)
        ratios = tree.resolutions(joined, against)
        if tree.inner:
            # The given communities are one of the cuts, whatever their density.
            lowest = ratios[: tree.inner].min()
            np.minimum(ratios[tree.inner :], lowest * (1 - 1e-9), out=ratios[tree.inner :])
        distinct, cut = np.unique(-ratios, return_inverse=True)
        cut += 1
        chance = coarseness = _running(np.multiply(*end_shares(graph)).sum(), cut, expected)
        if graph.weighted or graph.lean is not None:
            ends = graph.degree / (2 * graph.m)
            coarseness = _running(np.square(ends).sum(), cut, tree.chance_shares(ends, ends))
        if graph.foes is not None:
            joined = joined + (expected - against)
        return cls(
            tree,
            cut,
            np.concatenate(([np.inf], -distinct)),
            _running(0.0, cut, joined),
            chance,
            coarseness,
        )

    @cached_property
    def count(self) -> Ints:
        """The number of communities in each cut."""
        return (self.tree.n - np.bincount(self.first_cut).cumsum()).astype(np.int32)

    @cached_property
    def entropy(self) -> Floats:
        """The entropy of the sizes in each cut."""
        n, (left, right) = self.tree.n, self.tree.children.T
        size = self.tree.totals(np.ones(n))
        order = size * np.log(size)
        return _running(np.log(n), self.first_cut, (order[left] + order[right] - order[n:]) / n)

    def labels(self, cut: int) -> Ints:
        """Return the communities of one cut."""
        return self.tree.flatten(self.first_cut <= cut)

    def weight_inside(self, other: Graph, pool: ThreadPool) -> Floats:
        """Return the weight that each cut encloses of other edges, within the same components."""
        return _running(0.0, self.first_cut, self.tree.joined_weights(other, pool))

    def cut_at(self, resolution: Floats | float) -> Offsets:
        """Return the cut of highest modularity at each resolution."""
        return np.searchsorted(-self.resolution, -np.asarray(resolution), side="right") - 1

    def cut_like(self, chance: float) -> int:
        """Return the cut whose chance share is nearest to this one, by their ratio."""
        return int(np.abs(np.log(np.maximum(self.chance, 1e-300) / max(chance, 1e-300))).argmin())

    def range_of(self, cut: int) -> tuple[float, float]:
        """Return the lowest and the highest resolution at which a cut is the best."""
        below = self.resolution[cut + 1] if cut + 1 < len(self.resolution) else 0.0
        return min(below * (1 + 1e-9), self.resolution[cut]), self.resolution[cut]


def _running(start: float, first_cut: Offsets, per_merge: Floats) -> Floats:
    """Sum a value over the merges that each cut has made."""
    return start + np.bincount(first_cut, per_merge).cumsum()
