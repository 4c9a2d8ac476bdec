"""Whether a graph has more community structure than its degrees explain."""

import math
from dataclasses import replace

import numpy as np

from . import rewire_core
from .arrays import Ints
from .clustering.planted import effective_edges, fit_per_edge, label_length, shares_inside
from .clustering.profile import Profile
from .clustering.tree import MergeTree
from .forces.majorize import Settling, first_instalment
from .graph import Graph
from .labels import count_of
from .options import layout_options
from .run import Run

_FALSE_ALARMS = 0.001
_SWAPS_PER_EDGE = 3


def is_significant(graph: Graph, labels: Ints, run: Run) -> bool:
    """Accept communities that compress the graph, and otherwise compare with rewired graphs."""
    if graph.m < 2 or count_of(labels) < 2:
        return False
    unweighted = replace(graph, weights=np.broadcast_to(1.0, 2 * graph.m))
    if _compresses(graph, labels, run) or (graph.weighted and _compresses(unweighted, labels, run)):
        return True
    return _beats_rewired(graph, run) or (graph.weighted and _beats_rewired(unweighted, run))


def _compresses(graph: Graph, labels: Ints, run: Run) -> bool:
    """Whether the labels save more than they cost, which by the union bound chance cannot do."""
    inside, chance = shares_inside(graph, labels, run.team)
    saved = effective_edges(graph) * fit_per_edge(np.array(inside), np.array(chance))
    cost = label_length(labels) + math.log(graph.m / _FALSE_ALARMS)
    return bool(inside > chance and saved > cost)


def _beats_rewired(graph: Graph, run: Run) -> bool:
    """Whether the best modularity lies above the prediction interval of rewired copies."""
    from scipy.special import stdtrit

    # The larger a graph, the less its random copies differ.
    copies = min(max(1_000_000 // graph.m, 4), 20)
    sources, targets, weights = graph.edges()
    rng, chance = run.rng(), np.empty(copies)
    for copy in range(copies):
        seed = int(rng.integers(2**53))
        rewire_core.rewire(sources, targets, _SWAPS_PER_EDGE * graph.m, seed, run.team)
        shuffled = rng.permutation(weights) if graph.weighted else None
        rewired = Graph.from_edges(graph.n, sources, targets, shuffled, run.team)
        chance[copy] = _best_modularity(rewired, replace(run, seed=seed))
    spread = max(chance.std(ddof=1), 1e-3) * math.sqrt(1 + 1 / copies)
    bound = chance.mean() + spread * stdtrit(copies - 1, 1 - _FALSE_ALARMS)
    return bool(_best_modularity(graph, run) > bound)


def _best_modularity(graph: Graph, run: Run) -> float:
    settling = Settling(layout_options().problem(graph), run)
    settling.advance(first_instalment(graph))
    profile = Profile.of(graph, MergeTree.grow(graph, settling.rows, run.team), run.team)
    return float((profile.inside - profile.chance).max())
