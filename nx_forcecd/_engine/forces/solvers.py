"""The table of solvers."""

from collections.abc import Callable

import numpy as np

from ..arrays import Rows
from ..run import Run
from .majorize import majorize
from .problem import Problem

SOLVERS: dict[str, Callable[[Problem, Run], Rows]] = {"majorize": majorize}


def settle(problem: Problem, solver: str, run: Run) -> Rows:
    """Return finite rows of low energy. A graph without edges stays where it starts."""
    if problem.graph.m == 0:
        return problem.start_rows(run)
    rows = SOLVERS[solver](problem, run)
    if not np.isfinite([rows.min(), rows.max()]).all():
        raise FloatingPointError(
            f"The layout diverged with solver={solver!r} and model={problem.model.name!r}."
        )
    return rows
