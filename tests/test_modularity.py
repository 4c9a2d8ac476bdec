import igraph as ig
import networkx as nx
import numpy as np
import pytest
from real_graphs import load
from scipy.sparse import coo_array
from threadpoolctl import threadpool_limits

import igraph_ext
import nx_forcecd as fcd
from nx_forcecd._engine.modularity import agglomeration

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
greedy = nx.community.greedy_modularity_communities


def messy(kind, seed, n=14, m=30):
    """Self-loops, parallel edges, and weights that are zero or missing."""
    rng = np.random.default_rng(seed)
    G = nx.empty_graph(rng.permutation(n).tolist(), create_using=kind)
    for u, v, weight in rng.integers(0, n, (m, 3)).tolist():
        G.add_edge(u, v, **({"weight": weight} if weight % 3 != 1 else {}))
    return G


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("weight", ["weight", None])
def test_backend_gives_the_value_of_networkx(kind, weight):
    for seed in range(5):
        G, groups = messy(kind, seed), [range(5), [], range(5, 9), range(9, 14)]
        ours = nx.community.modularity(G, iter(groups), weight, 1.3, backend="forcecd")
        assert ours == pytest.approx(nx.community.modularity(G, groups, weight, 1.3))


def test_backend_agrees_on_negative_weights_and_on_what_is_no_partition():
    G, groups = nx.cycle_graph(4), [{0, 1}, {2, 3}]
    G[1][2]["weight"] = -0.5
    expected = nx.community.modularity(G, groups)
    assert nx.community.modularity(G, groups, backend="forcecd") == expected
    for wrong in ([{0, 1}], [{0, 1, 2}, {2, 3}], [{0, 1}, {2, 3, 4}]):
        with pytest.raises(nx.community.quality.NotAPartition):
            nx.community.modularity(G, wrong, backend="forcecd")


def test_node_weights_by_hand():
    G, groups = nx.path_graph(4), [{0}, {1, 2, 3}]
    assert fcd.modularity(G, groups, node_weight="unit") == pytest.approx(2 / 3 - 10 / 16)
    assert fcd.modularity(G, groups, node_weight=[3, 1, 1, 1]) == pytest.approx(2 / 3 - 1 / 2)


@pytest.mark.parametrize(("a", "r"), [(0.5, -0.5), (2, 0), (0, -0.9)])
@pytest.mark.parametrize("by_degree", [True, False])
def test_energy_of_the_simplex_layout_is_modularity(a, r, by_degree):
    G, rng = nx.karate_club_graph(), np.random.default_rng(0)
    total = G.size("weight")
    weights = np.array([d for _, d in G.degree(weight="weight")]) if by_degree else rng.random(34)
    # The unit of the node weights only sets the scale of optimal layouts.
    weights = weights / weights.sum() * np.sqrt(2 * total * (r + 1) / (a + 1))
    for k in (2, 3, 7):
        labels = rng.integers(0, k, 34)
        corners = np.eye(k)[labels] / np.sqrt(2)
        energy = fcd.energy(G, corners, model=(a, r), node_weight=weights)
        modularity = fcd.modularity(G, labels, node_weight=weights)
        assert energy == pytest.approx(-modularity * total / (a + 1))


def test_karate_club_reaches_the_published_modularity():
    G = nx.karate_club_graph()
    assert round(nx.community.modularity(G, fcd.modularity_communities(G)), 3) == 0.445


def test_polbooks_reaches_the_published_modularity():
    G, _ = load("polbooks")
    assert round(nx.community.modularity(G, fcd.modularity_communities(G)), 3) == 0.527


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("resolution", [0.3, 1, 2.5])
def test_no_single_move_gains_and_networkx_is_matched(kind, resolution):
    for seed in range(3):
        G = messy(kind, seed)
        found = greedy(G, "weight", resolution, backend="forcecd")
        reached = nx.community.modularity(G, found, resolution=resolution) + 1e-12
        rivals = [greedy(G, "weight", resolution)]
        for node in G:
            rest = [*(group - {node} for group in found), frozenset()]
            rivals += [[*rest[:i], rest[i] | {node}, *rest[i + 1 :]] for i in range(len(rest))]
        assert all(nx.community.modularity(G, p, resolution=resolution) <= reached for p in rivals)
        assert all(nx.is_connected(G.subgraph(group).to_undirected()) for group in found)


def test_cutoff_and_best_n_bound_the_count():
    G = nx.disjoint_union_all([nx.karate_club_graph(), nx.path_graph(3), nx.empty_graph(2)])
    for k in (1, 2, 3, 4, 5, 9, 20, 39):
        assert len(fcd.modularity_communities(G, cutoff=k, best_n=k)) == k
        assert len(fcd.modularity_communities(G, cutoff=k)) >= k
        assert len(fcd.modularity_communities(G, best_n=k)) <= k
    with pytest.raises(ValueError, match="best_n must be from 3 to 39"):
        fcd.modularity_communities(G, cutoff=3, best_n=2)


def test_node_weights_are_maximised_for():
    G = nx.les_miserables_graph()
    by_unit, by_degree = (fcd.modularity_communities(G, node_weight=w) for w in ("unit", None))
    scores = [fcd.modularity(G, found, node_weight="unit") for found in (by_unit, by_degree)]
    assert scores[0] > scores[1] + 0.01


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_the_unit_of_weights_changes_nothing(unit):
    G = nx.karate_club_graph().to_directed()
    expected = fcd.modularity_communities(G)
    for _, _, data in G.edges(data=True):
        data["weight"] *= unit
    assert fcd.modularity_communities(G) == expected
    assert round(fcd.modularity(G, expected), 3) == 0.445


@pytest.mark.parametrize("directed", [False, True])
def test_igraph_reports_the_modularity_that_was_maximised(directed):
    G = messy(nx.MultiDiGraph if directed else nx.MultiGraph, 1)
    edges = list(G.edges(data="weight", default=1))
    g = ig.Graph(14, [edge[:2] for edge in edges], directed=directed)
    found = igraph_ext.community_modularity(g, [edge[2] for edge in edges], resolution=1.5)
    expected = fcd.modularity_communities(G, resolution=1.5)
    assert list(map(set, found)) == expected
    assert found.modularity == pytest.approx(nx.community.modularity(G, expected, resolution=1.5))


def random_matrix(n):
    ends = np.random.default_rng(0).integers(n, size=(2, 5 * n))
    return coo_array((np.ones(5 * n), tuple(ends)), shape=(n, n))


def test_threads_change_nothing():
    A, found = random_matrix(5000), []
    for threads in (1, 3):
        with threadpool_limits(threads):
            found.append(fcd.modularity_communities(A))
    assert found[0] == found[1]


def test_coarse_levels_are_left_out_only_where_they_gain_little(monkeypatch):
    noise, ring = random_matrix(20_000), nx.ring_of_cliques(3000, 5)
    thorough = [fcd.modularity_communities(G) for G in (noise, ring)]
    monkeypatch.setattr(agglomeration, "_LARGE", 0)
    assert fcd.modularity_communities(ring) == thorough[1]
    quick = fcd.modularity_communities(noise)
    assert quick != thorough[0]
    assert fcd.modularity(noise, quick) > fcd.modularity(noise, thorough[0]) - 0.002
    assert len(fcd.modularity_communities(noise, cutoff=9, best_n=9)) == 9
