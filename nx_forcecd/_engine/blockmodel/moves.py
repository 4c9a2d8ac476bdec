"""Node moves: each node takes the community that most probably holds it, given its edges."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..graph.csr import Graph
from ..runtime import tuning
from ..runtime.arrays import Floats, Ints, Singles
from ..runtime.run import Run
from .limits import FREE, Limits
from .moves_core import Sampler
from .planted import BlockCounts, Rates


class Marginals(NamedTuple):
    """The ``communities`` that each node favoured, their ``shares``, and the ``best`` allowed."""

    communities: Ints
    shares: Singles
    best: Ints


def move_nodes(
    graph: Graph,
    labels: Ints,
    run: Run,
    rates: Rates | None = None,
    limits: Limits = FREE,
    *,
    briefly: bool = False,
) -> Ints:
    """Return each node's most frequent community in a run of Gibbs sampling.

    Unlike greedy moves, that lets groups of doubtful nodes change sides together. ``rates`` are by
    default those of ``labels``. ``briefly`` is for labels of which few are in doubt.
    """
    before = BlockCounts.of(graph, labels, run.pool)
    rates = rates or before.rates()
    if not rates.contrast:
        return labels
    moved = sample(graph, before, rates, run, limits, briefly=briefly).best
    if np.array_equal(moved, labels):
        return labels
    # In a tiny graph, a run of bad luck can dissolve sound communities.
    after = BlockCounts.of(graph, moved, run.pool)
    return moved if after.fit() > tuning.KEPT_FIT * before.fit() else labels


def sample(
    graph: Graph,
    counts: BlockCounts,
    rates: Rates,
    run: Run,
    limits: Limits = FREE,
    *,
    fewest: int = 0,
    briefly: bool = False,
) -> Marginals:
    """Sample for as long as the share of misplaced nodes calls for, and ``fewest`` sweeps or more.

    The first half of a long run refits the model to its own samples (stochastic EM). That would
    undo a scale that the user set, so runs that may empty no community are short.
    """
    current, keep_all = counts.labels.copy(), limits.smallest > 0
    sampler = _sampler(graph, current, counts, rates, run, limits)
    wanted = tuning.SWEEPS_IF_ALL_MISPLACED * sampler.misplaced()
    most = 0 if briefly else tuning.REFIT_SWEEPS if keep_all else tuning.SAMPLING_BUDGET / graph.m
    sweeps = max(round(min(wanted, most)), tuning.FEWEST_SWEEPS if wanted else 0, fewest)
    for refit in range(0 if keep_all else sweeps // 2 // tuning.REFIT_SWEEPS):
        for _ in range(tuning.REFIT_SWEEPS):
            sampler.sweep(False)
        sweeps -= tuning.REFIT_SWEEPS
        now = BlockCounts.of(graph, current, run.pool)
        if now.rates().contrast:
            sampler = _sampler(graph, current, now, now.rates(), run.branch(refit), limits)
    for done in range(sweeps):
        if not sampler.sweep(done >= sweeps // 5):
            break
    communities, shares = sampler.marginals()
    best = np.take_along_axis(communities, shares.argmax(axis=1)[:, None], axis=1).ravel()
    if limits.allow(counts.labels, best):
        return Marginals(communities, shares, best)
    sampler.move_towards(best)
    return Marginals(communities, shares, current)


def _sampler(
    graph: Graph, current: Ints, counts: BlockCounts, rates: Rates, run: Run, limits: Limits
) -> Sampler:
    contrast, resolution = counts.rates_per_community(rates)
    price, tilt = resolution / float(graph.strength.sum()), None
    if graph.lean is not None:
        # Two nodes that both send, or both receive, are less likely to meet by chance.
        tilt = graph.strength * graph.lean, _per_edge(graph), contrast * price
    elif graph.foes is not None and counts.foes is not None:
        foes, repelling = graph.foes, counts.foes.repelling_rates()
        foe_price = np.full(len(price), repelling.resolution / float(foes.strength.sum()))
        tilt = foes.strength, repelling.contrast * _per_edge(foes), foe_price
    return Sampler(graph, current, contrast, price, tilt, limits, run.seed, run.pool)


def _per_edge(graph: Graph) -> Floats:
    """Return what turns each node's weight into a number of its typical edges."""
    if not graph.weighted:
        return np.ones(graph.n)
    squares = replace(graph, weights=np.square(graph.weights)).strength
    return graph.strength / np.maximum(squares, 1e-300)
