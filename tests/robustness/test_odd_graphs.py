"""Every call gives a valid result on every odd graph, and leaves the graph as it was."""

import pickle

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from odd_graphs import CLIQUES, ODD_GRAPHS
from public_calls import CALLS, detected, halves, laid_out, numbers, parts_of, positions, to_igraph

import igraph_ext
import nx_forcecd as fcd


@pytest.mark.parametrize("name", ODD_GRAPHS)
def test_every_call_gives_a_valid_result(name):
    G = ODD_GRAPHS[name]
    before = pickle.loads(pickle.dumps(G))
    for call in CALLS.values():
        call(G)
    assert nx.utils.graphs_equal(G, before)


@pytest.mark.parametrize("name", ODD_GRAPHS)
def test_measures_are_finite_and_pictures_are_drawn(name, tmp_path):
    G = ODD_GRAPHS[name]
    numbers([fcd.modularity(G, halves(G)), fcd.mq(G, halves(G))])
    numbers(fcd.quality(G, halves(G)).values())
    result = fcd.detect(G, seed=1)
    assert np.isfinite(fcd.draw(G, result, ax=Figure().subplots()).axis()).all()
    fcd.write_html(G, result, tmp_path / "page.html")
    assert (tmp_path / "page.html").stat().st_size > 0


@pytest.mark.parametrize("call", ["detect-ell", "detect-blackhole", "igraph-nll", "estimator"])
def test_thousands_of_components_are_the_communities(call):
    triangles = {frozenset(range(first, first + 3)) for first in range(0, 6000, 3)}
    G = nx.Graph(edge for nodes in triangles for edge in nx.utils.pairwise(nodes, cyclic=True))
    found = CALLS[call](G)
    assert (found[0] if isinstance(found, tuple) else found) == triangles


def test_a_hub_with_many_leaves_is_one_community():
    G = nx.star_graph(5000)
    significant, _, levels, *_ = parts_of(G, fcd.detect(G, seed=1))
    assert not significant
    assert levels == [{frozenset(G)}]


@pytest.mark.parametrize("model", [(10, -10), (10, 9), (-9, -10), (0, -10)], ids=str)
@pytest.mark.parametrize("name", ["one edge", "star", "small components", "one heavy edge"])
def test_the_steepest_models_stay_in_range(model, name):
    G = ODD_GRAPHS[name]
    for dim in (2, 16):
        assert np.abs(list(detected(G, model=model, dim=dim)[1].values())).max() < 1e4
    assert laid_out(G, model=model, pos={0: (0, 0), 1: (1, 1)}, fixed=[0])[0] == (0, 0)


def _read_only(array):
    array.flags.writeable = False
    return array


SOLVERS = ("majorize", "line-search", "cg", "euler", "fr")
_N = len(CLIQUES)
_SCATTER = np.random.default_rng(0).normal(size=(2 * _N, 4))
STARTS = {
    "origin": np.zeros((_N, 2)),
    "coincident": np.full((_N, 2), 7),
    "broadcast": np.broadcast_to([1.0, 2.0], (_N, 2)),
    "read-only": _read_only(_SCATTER[:_N, :2].copy()),
    "strided": _SCATTER[::-2, ::2],
    "column-major float32": np.asfortranarray(_SCATTER[:_N, :2], dtype=np.float32),
    "huge": _SCATTER[:_N, :2] * 1e299,
    "tiny": _SCATTER[:_N, :2] * 1e-300,
    "one node": {3: (0, 0)},
    "some nodes": {0: (1, 1), 7: (1, 1), 12: (-5, 2)},
}


@pytest.mark.parametrize("name", STARTS)
def test_odd_starts_part_and_stay_unchanged(name):
    start = STARTS[name]
    before = pickle.dumps(start)
    as_dict = start if isinstance(start, dict) else dict(enumerate(start))
    g = to_igraph(CLIQUES)
    layouts = [
        *(laid_out(CLIQUES, pos=start, solver=solver, max_iter=20) for solver in SOLVERS),
        laid_out(CLIQUES, pos=start, model="qmr", max_iter=20),
        positions(CLIQUES, nx.forceatlas2_layout(CLIQUES, as_dict, seed=1, backend="forcecd")),
        positions(CLIQUES, dict(enumerate(igraph_ext.layout_energy(g, seed=start).coords))),
    ]
    assert [len(set(layout.values())) for layout in layouts] == [_N] * len(layouts)
    pinned = laid_out(CLIQUES, pos=start, fixed=list(as_dict))
    assert all(pinned[node] == tuple(place) for node, place in as_dict.items())
    assert pickle.dumps(start) == before
