"""What every stage of one call shares: threads, random numbers and progress reports."""

import random
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .graph import Graph
from .team_core import Team
from .threads import team_for


class Step(NamedTuple):
    """What a ``progress`` callable receives: ``done`` of at most ``total`` steps of a stage."""

    stage: str
    done: int
    total: int


Seed: TypeAlias = int | np.integer | random.Random | np.random.Generator | np.random.RandomState
Progress: TypeAlias = bool | Callable[[Step], object]


@dataclass(frozen=True)
class Run:
    """The threads, seed and listener of one call."""

    team: Team
    seed: int
    listener: Callable[[Step], object] | None = None

    def rng(self) -> np.random.Generator:
        """Return a new generator, which starts the same on each request."""
        return np.random.default_rng(self.seed)

    def report(self, stage: str, done: int, total: int) -> bool:
        """Tell the listener of a finished step. Return whether it asks to stop."""
        return asks_to_stop(self.listener, Step(stage, done, total))


@contextmanager
def start_run(
    graph: Graph,
    *,
    seed: Seed | None = 0,
    n_jobs: int | None = None,
    progress: Progress | None = None,
) -> Iterator[Run]:
    """Check the three arguments, and keep threads and progress bar alive for the block."""
    with ExitStack() as stack:
        team = stack.enter_context(team_for(n_jobs, graph.n + graph.m))
        yield Run(team, draw_seed(seed), stack.enter_context(listening(progress)))


def draw_seed(seed: Seed | None) -> int:
    """Turn any kind of seed into 53 bits.

    An integer goes through ``random.Random``, as NetworkX does before it calls a backend, so that
    the same integer gives the same answer through every door. None draws from ``random``, as both
    hosts do.
    """
    if seed is None:
        return int(random.random() * 2**53)
    source: Any = random.Random(int(seed)) if isinstance(seed, Integral) else seed
    if not callable(getattr(source, "random", None)):
        raise TypeError(f"The seed must be an integer, a random generator or None, not {seed!r}.")
    return int(source.random() * 2**53)


@contextmanager
def listening(progress: Progress | None) -> Iterator[Callable[[Step], object] | None]:
    """Turn a ``progress`` argument into a listener, or None for silence."""
    if progress is None or progress is False:
        yield None
    elif callable(progress):
        yield progress
    elif progress is True:
        with closing(_Bar()) as bar:
            yield bar
    else:
        raise TypeError(f"progress must be True, False, None or a callable, not {progress!r}.")


def asks_to_stop(listener: Callable[[Step], object] | None, step: Step) -> bool:
    """Tell a listener of a step. Only True stops, so one that just logs need return nothing."""
    answer = None if listener is None else listener(step)
    return answer is True or answer is np.True_


class _Bar:
    """A tqdm bar for each stage. Short calls show none, and do not even import tqdm."""

    PATIENCE = 0.25
    FORM = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"

    def __init__(self) -> None:
        self._due = time.monotonic() + self.PATIENCE
        self._stage: str | None = None
        self._bar: Any = None

    def __call__(self, step: Step) -> None:
        if time.monotonic() < self._due:
            return
        if step.stage != self._stage or step.done < self._bar.n:
            from tqdm.auto import tqdm

            self.close()
            self._stage = step.stage
            # disable=None keeps the bar off anything that is not a terminal or a notebook.
            look = {"disable": None, "leave": False, "miniters": 1, "bar_format": self.FORM}
            self._bar = tqdm(desc=step.stage, total=step.total, initial=step.done, **look)
        self._bar.total = step.total
        self._bar.update(step.done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
