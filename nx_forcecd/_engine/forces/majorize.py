"""The default solver: each node moves by its force over the stiffness of its edges."""

from dataclasses import replace

import numpy as np

from ..arrays import Rows
from ..run import Run
from .field import Field, Law, Scheme
from .problem import Problem
from .projection import principal_components

ROOMY_DIM = 16
_RELAXATION = 1.5
_GRAVITY = 0.05
_SWEEPS = 40


class Sweeper:
    """Sweeps over a field, with repulsion rebalanced each time so that the size stays put.

    The strength of repulsion only sets the scale of a layout. Fixing the scale instead keeps every
    pair of exponents inside float32, and lets them change from sweep to sweep.
    """

    def __init__(self, problem: Problem, scheme: Scheme, run: Run, gravity: float = _GRAVITY):
        graph = problem.graph
        self.rows = problem.start_rows(run)
        self.field = Field(graph, problem.node_weights, self.rows, problem.dim, scheme, run.team)
        pinned = np.zeros(graph.n, dtype=bool) if problem.pinned is None else problem.pinned
        self._pinned = pinned.view(np.uint8)
        self._gravity = gravity * float(graph.strength.sum())
        self._key = run.seed
        # The virial of attraction at radius 1. Were it kept at its own radius, the size would ring.
        self._tension: float | None = None
        self.field.attraction.locate()
        self._size = self.field.attraction.radius or 1.0

    def sweep(self, law: Law, relaxation: float = _RELAXATION) -> None:
        """Move every node once. The softenings of ``law`` are shares of the layout's radius."""
        attraction, repulsion, push = self.field.attraction, self.field.repulsion, self.field.push
        radius = attraction.radius or self._size
        reach = radius ** (law.a + 1)
        if self._tension is None:
            _, virial = attraction.forces(law.a, law.soft_pull * radius, push)
            self._tension = virial / reach + self._gravity
        self._key += 1
        repulsion.resample(self._key)
        _, push_virial = repulsion.forces(law.r, law.soft_push * radius, False)
        # In equilibrium the two virials are equal. The last factor undoes slow drift in size.
        balance = self._tension * reach / (push_virial or np.inf) * (self._size / radius) ** 0.5
        virial = attraction.sweep(
            law.a, law.soft_pull * radius, push, balance, self._gravity, relaxation, self._pinned
        )
        self._tension = virial / reach


def majorize(problem: Problem, run: Run) -> Rows:
    """Settle a layout."""
    if problem.dim > 3:
        return _settle_roomy(problem, run)
    if problem.start is None:
        # In a plane, communities cannot pass each other. They untangle in more dimensions first.
        roomy = _settle_roomy(replace(problem, dim=ROOMY_DIM), run)
        problem = replace(
            problem, start=principal_components(roomy, problem.node_weights, problem.dim)
        )
    return _settle_flat(problem, run)


def _settle_roomy(problem: Problem, run: Run) -> Rows:
    model, sweeps = problem.model, problem.max_iter or _SWEEPS
    if model.a < 0 and problem.max_iter is None:
        sweeps *= 2
    sweeper = Sweeper(problem, Scheme(landmarks=64 if problem.graph.n < 20_000 else 32), run)
    for done in range(1, sweeps + 1):
        # Attraction that grows at short range freezes whatever is close, so it comes in gradually.
        a = model.a * min(1.0, 1.25 * done / sweeps) if model.a < 0 else model.a
        sweeper.sweep(Law(a, model.r, 0.01, 0.1))
        if run.report("layout", done, sweeps):
            break
    return sweeper.rows


def _settle_flat(problem: Problem, run: Run) -> Rows:
    model, sweeps = problem.model, problem.max_iter or _SWEEPS
    sweeper = Sweeper(problem, Scheme(angle=1.0 if problem.graph.n > 256 else None), run)
    for done in range(1, sweeps + 1):
        sweeper.sweep(Law(model.a, model.r, 0.001, 0.01), 1.0)
        if run.report(f"{problem.dim}-D layout", done, sweeps):
            break
    return sweeper.rows
