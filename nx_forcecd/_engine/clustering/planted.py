"""The planted-partition model: one rate of edges inside communities, and one between them."""

import math

import numpy as np

from ..arrays import Floats, Ints
from ..graph import Graph
from . import moves_core


def effective_edges(graph: Graph) -> float:
    """Return how many equal edges would carry as much evidence as the weighted ones (Kish)."""
    if not graph.weighted:
        return graph.m
    return float(graph.strength.sum() ** 2 / np.einsum("i,i", graph.weights, graph.weights)) / 2


def shares_inside(graph: Graph, labels: Ints) -> tuple[float, float]:
    """Return the share of edge weight inside communities, and the share that degrees predict."""
    total = float(graph.strength.sum())
    inside = moves_core.weight_inside(graph.indptr, graph.indices, graph.weights, labels)
    return inside / total, float(np.square(np.bincount(labels, graph.strength) / total).sum())


def surprise(observed: Floats, chance: Floats) -> Floats:
    """Return the log-likelihood, per edge, that a class of pairs gains from a rate of its own."""
    observed = np.maximum(observed, 1e-300)
    return observed * np.log(observed / np.maximum(chance, 1e-15))


def fitted_resolution(inside: float, chance: float) -> float:
    """Return the resolution at which modularity is this model's likelihood (Newman, 2016)."""
    if not chance < inside or chance > 1 - 1e-12:
        return 1.0
    p, q = inside / chance, max(1 - inside, 1e-9) / (1 - chance)
    return (p - q) / math.log(p / q) if p > q * (1 + 1e-9) else 1.0
