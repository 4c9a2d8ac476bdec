"""The default solver: each node moves by its force over the stiffness of its edges."""

import math
from dataclasses import replace

import numpy as np

from ..graph.csr import Graph
from ..runtime.arrays import Positions
from ..runtime.run import Run
from .field import Field, Law, Scheme
from .problem import Problem
from .projection import principal_components

HIGH_DIM = 16
_RELAXATION = 1.5
_GRAVITY = 0.05
_HIGH_DIM_GRAVITY = 0.01
_HIGH_DIM_SWEEPS = 100
_FLAT_SWEEPS = 40
_MOST_LOG_DRIFT = 10


class Sweeper:
    """Sweeps over a field, with repulsion rebalanced each time so that the size stays put.

    The strength of repulsion only sets the scale of a layout. Fixing the scale instead keeps every
    pair of exponents inside float32, and lets them change from sweep to sweep.
    """

    def __init__(self, problem: Problem, scheme: Scheme, run: Run, gravity: float = _GRAVITY):
        graph = problem.graph
        self.positions = problem.start_positions(run)
        self.field = Field(
            graph, problem.node_weights, self.positions, problem.dim, scheme, run.pool
        )
        pinned = problem.pinned
        self._pinned = pinned.view(np.uint8) if pinned is not None and pinned.any() else None
        self._strength = float(graph.strength.sum())
        self._gravity = gravity * self._strength
        self._key = run.seed
        # The virial of attraction at radius 1. Were it kept at its own radius, the size would ring.
        self._tension: float | None = None
        self.field.attraction.locate()
        self._size = self.field.attraction.radius or 1.0

    @property
    def edge_length(self) -> float:
        """Roughly the mean length of an edge, as a share of the radius, from 0.02 to 1."""
        return min(max(2 * (self._tension or np.inf) / self._strength, 0.02), 1.0)

    def sweep(self, law: Law, relaxation: float = _RELAXATION) -> None:
        """Move every node once. The softenings of ``law`` are shares of the layout's radius."""
        field, attraction = self.field, self.field.attraction
        self._keep_in_range(law)
        radius = attraction.radius or self._size
        reach = radius ** (law.a + 1)
        if self._tension is None:
            virial = attraction.mean_virial(law.a, law.soft_pull * radius) * self._strength / 2
            self._tension = virial / reach + self._gravity
        self._key += 1
        field.repulsion.resample(self._key)
        push, landmarks, push_virial = field.repulsion_for_sweep(law.r, law.soft_push * radius)
        # In equilibrium the two virials are equal. The last factor undoes slow drift in size.
        balance = self._tension * reach / (push_virial or np.inf) * (self._size / radius) ** 0.5
        softening = law.soft_pull * radius
        virial = attraction.sweep(
            law.a, softening, push, landmarks, balance, self._gravity, relaxation, self._pinned
        )
        self._tension = virial / reach

    def _keep_in_range(self, law: Law) -> None:
        """Restore the size before its drift, raised to steep exponents, leaves float32."""
        growth = (self.field.attraction.radius or self._size) / self._size
        steepness = abs(law.a + 1) + abs(law.r + 1)
        if abs(math.log(growth)) * steepness > _MOST_LOG_DRIFT and self._pinned is None:
            self.positions -= np.einsum("u,uk->k", self.field.mass, self.positions)
            self.positions /= np.float32(growth)
            self.field.attraction.locate()
            # The first look measured from the old centre, and lost digits to that.
            self.field.attraction.locate()


class Settling:
    """A layout in more than three dimensions, which can be taken further after a look at it."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        landmarks = 64 if problem.graph.n < 5_000 else 16
        self._sweeper = Sweeper(problem, Scheme(landmarks=landmarks), run, _HIGH_DIM_GRAVITY)
        self.positions = self._sweeper.positions
        self.sweeps = 0
        self.stopped = False

    @property
    def edge_length(self) -> float:
        """Roughly the mean length of an edge, as a share of the radius."""
        return self._sweeper.edge_length

    def advance(self, sweeps: int) -> bool:
        """Run one round of sweeps. Return False, and do nothing, if the user said stop."""
        if self.stopped:
            return False
        model, total = self._problem.model, self.sweeps + sweeps
        # Overshooting acts as momentum. Steep forces cannot take it.
        overshoot = 1.85 if model.a - model.r <= 1 else 1.2
        for done in range(1, sweeps + 1):
            # Soft forces keep tight groups free to travel. Sharp ones then bring out the detail.
            share = done / sweeps
            sharp = _ramp(share, 0.2, 0.6)
            # Attraction that grows at short range freezes what is close, so it comes in last.
            a = model.a * _ramp(share, 0.6, 1.0) if model.a < 0 else model.a
            self._sweeper.sweep(self._law(a, sharp), min(overshoot, 1.1 + 3 * (1 - share)))
            self.sweeps += 1
            if self._run.report("layout", self.sweeps, total):
                self.stopped = True
                break
        return True

    def extend(self, wanted: int) -> bool:
        """Run another, longer round if there have been fewer sweeps than ``wanted``."""
        return self.sweeps < wanted and self.advance(min(2 * self.sweeps, 64))

    def touch_up(self, sweeps: int) -> None:
        """Let a settled layout follow small changes of its graph."""
        sweeps = min(sweeps, self._problem.max_iter or sweeps)
        for done in range(1, sweeps + 1):
            self._sweeper.sweep(self._law(self._problem.model.a, 1.0), 1.1)
            if self._run.report("layout", done, sweeps):
                break

    def _law(self, a: float, sharp: float) -> Law:
        """Soft forces are softened by a share of the radius, sharp ones by a share of an edge."""
        if self._problem.model.a < 0:
            # Sharp attraction that grows at short range would collapse a community in pieces.
            return Law(a, self._problem.model.r, 0.1 if a else 0.1 * 0.1**sharp, 0.4 / 4**sharp)
        edge = self._sweeper.edge_length
        return Law(a, self._problem.model.r, 0.1 * (edge / 10) ** sharp, 0.4 * (edge / 4) ** sharp)


def _ramp(value: float, start: float, stop: float) -> float:
    return min(max((value - start) / (stop - start), 0.0), 1.0)


def first_round(graph: Graph) -> int:
    """Return enough sweeps for clear communities, and more where sweeps are cheap."""
    affordable = max(7_000 / math.sqrt(graph.m), 12 * (1e6 / graph.m) ** 0.18, 8)
    return round(min(affordable, 64, 12 + graph.n // 3))


def majorize(problem: Problem, run: Run) -> Positions:
    """Settle a layout."""
    if problem.dim > 3:
        settling = Settling(problem, run)
        settling.advance(problem.max_iter or _HIGH_DIM_SWEEPS)
        return settling.positions
    model, sweeps = problem.model, problem.max_iter or _FLAT_SWEEPS
    # In a plane, communities cannot pass each other. They untangle in more dimensions first.
    untangling = 0 if problem.start is not None else _HIGH_DIM_SWEEPS
    if untangling and problem.max_iter:
        untangling = problem.max_iter * _HIGH_DIM_SWEEPS // (_HIGH_DIM_SWEEPS + _FLAT_SWEEPS)
        sweeps -= untangling
    if untangling:
        settling = Settling(replace(problem, dim=HIGH_DIM), run)
        settling.advance(untangling)
        start = principal_components(settling.positions, problem.node_weights, problem.dim)
        problem = replace(problem, start=start)
        if settling.stopped:
            return problem.start_positions(run)
    sweeper = Sweeper(problem, Scheme(angle=1.0 if problem.graph.n > 256 else None), run)
    for done in range(1, sweeps + 1):
        sweeper.sweep(Law(model.a, model.r, 0.001, 0.01), 1.0)
        if run.report(f"{problem.dim}-D layout", done, sweeps):
            break
    return sweeper.positions
