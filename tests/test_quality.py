import networkx as nx
import numpy as np
import pytest

import nx_forcecd as fcd
from nx_forcecd._engine.quality.measures import ranks

# A clique of four with a tail of two. Degrees are 3, 3, 3, 4, 2, 1, with median 3.
KITE = nx.lollipop_graph(4, 2)


def test_nine_measures_by_hand():
    found = fcd.quality(KITE, [{0, 1, 2, 3, 4}, {5}], per_community=True)
    expected = {
        "internal_density": [0.7, 0],
        "edges_inside": [7, 0],
        "average_degree": [2.8, 0],
        "fraction_over_median_degree": [0.2, 0],
        "expansion": [0.2, 1],
        "cut_ratio": [0.2, 0.2],
        "conductance": [1 / 15, 1],
        "normalized_cut": [16 / 15, 16 / 15],
        "flake_odf": [0, 1],
    }
    assert found == {name: pytest.approx(values) for name, values in expected.items()}
    means = {name: (5 * big + small) / 6 for name, (big, small) in expected.items()}
    assert fcd.quality(KITE, [{0, 1, 2, 3, 4}, {5}]) == pytest.approx(means)


def test_weighted_measures_agree_with_networkx_and_nodes_may_be_left_out():
    G, group = nx.karate_club_graph(), {4, 5, 6, 10, 16}
    found = fcd.quality(G, [group])
    assert found["edges_inside"] == pytest.approx(G.subgraph(group).size("weight"))
    assert found["conductance"] == pytest.approx(nx.conductance(G, group, weight="weight"))
    assert found["expansion"] == pytest.approx(nx.edge_expansion(G, group, weight="weight"))
    cut = nx.normalized_cut_size(G, group, weight="weight")
    assert found["normalized_cut"] == pytest.approx(cut)


def test_values_within_a_tenth_of_a_leader_share_its_rank():
    assert ranks([100, 95, 90, 85, 50], higher_is_better=True) == [1, 1, 3, 3, 5]
    assert ranks([0.5, 0, 0, 0.54, 0.6], higher_is_better=False) == [3, 1, 1, 3, 5]


def test_equal_partitions_tie():
    good, poor = [range(4), range(4, 6)], [0, 1, 0, 1, 0, 1]
    sums = fcd.rank_sum(KITE, {"a": good, "b": good, "poor": poor})
    assert sums["a"] == sums["b"] == 9 < sums["poor"]


def test_mq_by_hand():
    groups = [{0, 1, 2}, {3, 4}, {5}]
    assert fcd.mq(KITE, groups) == pytest.approx(2 / 3 - (3 / 6 + 1 / 2) / 3)
    assert fcd.mq(KITE, groups, size_weighted=True) == pytest.approx(5 / 6 - 4 / 11)


def test_energy_by_hand():
    G = nx.Graph([("b", "a", {"weight": 2}), ("b", "c", {"weight": 1})])
    pos = {"a": (0, 0), "b": (3, 0), "c": (3, 4)}
    assert fcd.energy(G, pos) == pytest.approx(10 - 6 * np.log(3) - 3 * np.log(4) - 2 * np.log(5))
    assert fcd.energy(G, pos, model="fr") == pytest.approx((54 + 64) / 3 - np.log(60))
    rows = [pos[node] for node in G]
    expected = np.log(36) + 1 / 3 + 1 / 4 + 1 / 5
    assert fcd.energy(G, rows, model=(-1, -2), node_weight="unit") == pytest.approx(expected)
    assert fcd.energy(G, np.zeros((3, 2))) == np.inf


@pytest.mark.parametrize(
    ("pos", "options", "message"),
    [
        ({0: (0, 0)}, {}, "Node 1 has no position"),
        ({0: (0, 0), 1: (np.nan, 0)}, {}, "Node 1 is at"),
        ([(0, 0), (1,)], {}, "same number of coordinates"),
        (np.eye(3), {}, "3 positions for 2 nodes"),
        (np.eye(2), {"model": "qmr"}, "has no energy"),
    ],
)
def test_energy_names_what_is_wrong(pos, options, message):
    with pytest.raises(ValueError, match=message):
        fcd.energy(nx.path_graph(2), pos, **options)


def test_energy_beyond_a_float_is_an_error():
    with pytest.raises(OverflowError, match="Scale the weights"):
        fcd.energy(nx.Graph([(0, 1, {"weight": 1e300})]), np.eye(2))


def test_hopkins_tells_even_from_clustered():
    even = np.random.default_rng(0).random((2000, 2))
    assert fcd.hopkins(even, seed=1) == pytest.approx(0.5, abs=0.04)
    assert fcd.hopkins(even[::-1], seed=1) == fcd.hopkins(dict(enumerate(even)), seed=1)
    assert fcd.hopkins(even.round() + even / 100, seed=1) < 0.01
    assert fcd.hopkins(even.round(), seed=1) == 0


def test_edge_strength_uses_the_graphs_own_edges():
    G = nx.DiGraph([("c", "a"), ("a", "b"), ("b", "c"), ("c", "b"), ("c", "c"), ("d", "c")])
    expected = dict.fromkeys(G.edges, 0.5) | {("a", "b"): 1, ("c", "c"): 0, ("d", "c"): 0}
    assert fcd.edge_strength(G) == expected


@pytest.mark.parametrize(
    "G",
    [
        nx.Graph(),
        nx.empty_graph(1),
        nx.empty_graph(3),
        nx.Graph([(0, 0), (1, 1)]),
        nx.path_graph(2),
        nx.star_graph(3000),
        nx.complete_graph(9),
        nx.grid_2d_graph(5, 5),
        nx.Graph((2 * i, 2 * i + 1) for i in range(2000)),
    ],
    ids=str,
)
def test_odd_graphs(G):
    assert fcd.edge_strength(G).keys() == set(G.edges)
    for found in [fcd.modularity_communities(G), *fcd.edge_strength_partitions(G)]:
        assert nx.community.is_partition(G, found)
        scores = [fcd.modularity(G, found), fcd.mq(G, found), *fcd.quality(G, found).values()]
        assert np.isfinite(scores).all()
    assert np.isfinite(fcd.energy(G, np.random.default_rng(0).random((len(G), 2))))
