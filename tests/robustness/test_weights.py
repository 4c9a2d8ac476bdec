"""Weights of any size and type, and sparse matrices of any form."""

import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from odd_graphs import CLIQUES, spread, weighted
from public_calls import CALLS, detected, laid_out, to_igraph
from scipy import sparse

import igraph_ext
import nx_forcecd as fcd

COUNTS = [1 + edge % 3 for edge in range(CLIQUES.number_of_edges())]
COUNTED = weighted(CLIQUES, COUNTS)
# These do not read weights, or get them from SciPy, which has already made them floats.
WEIGHING = [name for name in CALLS if "edge-strength" not in name and name != "estimator"]


@pytest.mark.parametrize("call", CALLS)
def test_scaling_all_weights_changes_nothing(call):
    G = spread(nx.karate_club_graph(), 0.5)
    weights = np.array([weight for *_, weight in G.edges(data="weight")])
    expected = CALLS[call](G)
    for factor in (1e-299, 1e299):
        assert CALLS[call](weighted(G, weights * factor)) == expected


@pytest.mark.parametrize("kind", [float, Decimal, Fraction, np.float16, np.uint8, np.longdouble])
@pytest.mark.parametrize("call", ["detect-ell", "backend-greedy", "igraph-ell", "igraph-layout"])
def test_every_type_of_number_counts_alike(call, kind):
    assert CALLS[call](weighted(CLIQUES, map(kind, COUNTS))) == CALLS[call](COUNTED)


@pytest.mark.parametrize("call", ["detect-ell", "backend-layout", "igraph-layout"])
def test_a_missing_weight_is_one_and_a_zero_is_no_edge(call):
    G = COUNTED.copy()
    for *_, data in G.edges(data=True):
        if data["weight"] == 1:
            del data["weight"]
    G.add_edge(2, 12, weight=0)
    assert CALLS[call](G) == CALLS[call](COUNTED)


def test_weight_none_does_not_look_at_weights():
    G = weighted(CLIQUES, map(str, COUNTS))
    assert detected(G, weight=None) == detected(CLIQUES)
    assert laid_out(G, weight=None) == laid_out(CLIQUES)
    assert igraph_ext.community_ell(to_igraph(G), random_state=1).sizes() == [5] * 4


@pytest.mark.parametrize(
    ("weight", "advice"),
    [("3", "convert it"), (1j, "convert it"), (-1, "not negative"), (np.nan, "must be finite")],
)
def test_a_bad_weight_is_refused_by_name(weight, advice):
    G = CLIQUES.copy()
    G.edges[2, 3]["weight"] = weight
    for call in WEIGHING:
        with pytest.raises(ValueError, match=rf"Edge \(2, 3\).*{advice}"):
            CALLS[call](G)


@pytest.mark.parametrize("call", ["detect-ell", "backend-louvain", "backend-layout", "igraph-ell"])
def test_an_edited_weight_is_seen_by_the_next_call(call):
    G = weighted(CLIQUES, [1] * len(COUNTS))
    before = CALLS[call](G)
    G[1][5]["weight"] = 50
    assert CALLS[call](G) == CALLS[call](G.copy()) != before


@pytest.mark.parametrize("solver", ["majorize", "line-search", "cg", "euler", "fr"])
def test_nodes_of_zero_weight_still_follow_their_edges(solver):
    communities, _ = detected(CLIQUES, node_weight=[0, 1] * 10, solver=solver)
    assert sorted(map(len, communities)) == [5] * 4


@pytest.mark.parametrize("call", [detected, laid_out])
@pytest.mark.parametrize("rest", [0, 1e-300])
def test_one_node_cannot_hold_all_the_weight(call, rest):
    with pytest.raises(ValueError, match="two nodes with weight"):
        call(CLIQUES, node_weight=[1] + [rest] * 19)


def odd_matrices():
    tidy = nx.to_scipy_sparse_array(COUNTED, dtype=float)
    for form in ("csr", "csc", "coo", "bsr", "lil", "dok", "dia"):
        yield pytest.param(tidy.asformat(form), id=form)
        yield pytest.param(sparse.csr_matrix(tidy).asformat(form), id=f"{form} matrix")
    for dtype in (np.uint8, np.int64, np.float32, np.longdouble):
        yield pytest.param(tidy.astype(dtype), id=dtype.__name__)
    yield pytest.param(sparse.triu(tidy), id="triangle")
    # Each entry twice at half its weight, with every row backwards.
    order = np.lexsort((-tidy.indices, tidy.tocoo().row)).repeat(2)
    for width in (np.int32, np.int64):
        untidy = sparse.csr_array(
            (tidy.data[order] / 2, tidy.indices[order], 2 * tidy.indptr), shape=tidy.shape
        )
        untidy.indices, untidy.indptr = untidy.indices.astype(width), untidy.indptr.astype(width)
        for array in (untidy.data, untidy.indices, untidy.indptr):
            array.flags.writeable = False
        yield pytest.param(untidy, id=f"read-only duplicates {width.__name__}")
    yield pytest.param(untidy.tocoo(), id="coo duplicates")


def stored(matrix):
    # SciPy caches what it has found out about a matrix in private attributes.
    parts = {name: part for name, part in vars(matrix).items() if not name.startswith("_has")}
    return pickle.dumps((parts, matrix.nnz))


@pytest.mark.parametrize("matrix", list(odd_matrices()))
def test_any_sparse_form_gives_the_same_and_is_not_changed(matrix):
    before, expected = stored(matrix), fcd.detect(COUNTED, seed=1)
    np.testing.assert_array_equal(fcd.detect(matrix, seed=1).embedding, expected.embedding)
    labels = fcd.ForceClustering(random_state=1).fit_predict(matrix)
    assert labels.tolist() == list(expected.membership.values())
    assert stored(matrix) == before
