"""Layouts as ``igraph.Layout``."""

from typing import Any

import igraph as ig

from nx_forcecd import energy_layout

from ._conventions import read


def layout_energy(
    graph: ig.Graph,
    model: Any = "ell",
    dim: int = 2,
    *,
    weights: Any = None,
    random_state: Any = None,
    **options: Any,
) -> ig.Layout:
    """Return a layout of low energy."""
    host = read(graph, weights, options)
    positions = energy_layout(host, model=model, dim=dim, seed=random_state, **options)
    return ig.Layout([position.tolist() for position in positions.values()], dim=dim)
