"""The planted-partition model: one rate of edges inside communities, and one between them."""

import math
from typing import NamedTuple, Self

import numpy as np

from ..arrays import Floats, Ints
from ..graph import Graph
from ..team_core import Team
from . import moves_core

# A label costs its entropy only if it is certain. Near the limit of detection, much is refunded.
LABEL_COST = 0.4


class Rates(NamedTuple):
    """A fitted model.

    ``contrast`` is the log of the inner rate over the outer one, and 0 where communities are no
    denser than chance. At ``resolution``, modularity is the model's likelihood (Newman, 2016).
    """

    contrast: float
    resolution: float

    @classmethod
    def from_shares(cls, inside: float, chance: float) -> Self:
        """Fit to the share of edge weight inside communities, and the share due to chance."""
        if not chance + 1e-9 < inside:
            return cls(0.0, 1.0)
        inner, outer = inside / chance, max(1 - inside, 1e-12) / (1 - chance)
        contrast = math.log(inner / outer)
        return cls(contrast, float(inner - outer) / contrast)

    @classmethod
    def of(cls, graph: Graph, labels: Ints, team: Team) -> Self:
        """Fit to a partition of a graph with edges."""
        return cls.from_shares(*shares_inside(graph, labels, team))

    def merit(self, graph: Graph, labels: Ints, team: Team) -> float:
        """Return a partition's log-likelihood, up to a constant, less the cost of its labels."""
        inside, chance = shares_inside(graph, labels, team)
        fit = self.contrast * effective_edges(graph) * (inside - self.resolution * chance)
        return fit - LABEL_COST * label_length(labels)


def label_length(labels: Ints) -> float:
    """Return the nats that it takes to say which node has which label."""
    sizes = np.bincount(labels)
    return float((sizes * np.log(len(labels) / np.maximum(sizes, 1))).sum())


def shares_inside(graph: Graph, labels: Ints, team: Team) -> tuple[float, float]:
    """Return the share of edge weight inside communities, and the share that degrees predict."""
    total = float(graph.strength.sum())
    inside = moves_core.weight_inside(graph.indptr, graph.indices, graph.weights, labels, team)
    return inside / total, float(np.square(np.bincount(labels, graph.strength) / total).sum())


def effective_edges(graph: Graph) -> float:
    """Return how many equal edges would carry as much evidence as the weighted ones (Kish)."""
    if not graph.weighted:
        return graph.m
    return float(graph.strength.sum() ** 2 / np.einsum("i,i", graph.weights, graph.weights)) / 2


def surprise(observed: Floats, chance: Floats) -> Floats:
    """Return the log-likelihood, per edge, that a class of pairs gains from a rate of its own."""
    observed = np.maximum(observed, 1e-300)
    return observed * np.log(observed / np.maximum(chance, 1e-15))


def fit_per_edge(inside: Floats, chance: Floats) -> Floats:
    """Return the log-likelihood, per edge, that the model gains over a single rate."""
    return surprise(inside, chance) + surprise(1 - inside, 1 - chance)
