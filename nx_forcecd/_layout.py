"""Layouts of low energy."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ._engine.arrays import Floats
from ._engine.forces.solvers import settle
from ._engine.options import layout_options
from ._engine.placement.picture import fit_unit_box
from ._engine.run import Progress, Seed, start_run
from ._hosts import read_graph
from ._hosts.node_weights import read_node_weights


def energy_layout(
    G: Any,
    *,
    model: Any = "ell",
    dim: int = 2,
    solver: str | None = None,
    max_iter: int | None = None,
    step: float | None = None,
    node_weight: Any = None,
    weight: Any = "weight",
    seed: Seed | None = None,
    n_jobs: int | None = None,
    progress: Progress | None = None,
) -> dict[Hashable, Floats]:
    """Return node -> position within [-1, 1]. The arguments are those of :func:`detect`."""
    host = read_graph(G, weight, n_jobs)
    options = layout_options(
        model=model,
        dim=dim,
        solver=solver,
        max_iter=max_iter,
        step=step,
        node_weight=read_node_weights(G, host, node_weight),
    )
    with start_run(host.graph, seed=seed, n_jobs=n_jobs, progress=progress) as run:
        rows = settle(options.problem(host.graph.rounded()), options.solver, run)
    positions = rows[:, : options.dim].astype(np.float64)
    return host.to_dict(fit_unit_box(positions)) if len(positions) else {}
