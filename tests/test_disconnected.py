"""The communities of a component hardly depend on what lies beside it."""

import networkx as nx
import numpy as np
import pytest
from odd_graphs import weighted
from planted_graphs import as_set, planted

import nx_forcecd as fcd

RING = nx.ring_of_cliques(6, 6)
ITS_CLIQUES = as_set(range(first, first + 6) for first in range(0, 36, 6))


@pytest.mark.parametrize(
    "other",
    [nx.complete_graph(100), weighted(RING, [1e4] * len(RING.edges)), planted()],
    ids=["dense", "heavy", "large"],
)
@pytest.mark.parametrize("seed", range(3))
def test_a_ring_of_cliques_is_split_beside_any_other_component(other, seed):
    result = fcd.detect(nx.disjoint_union(RING, other), seed=seed)
    assert as_set(result.communities) >= ITS_CLIQUES
    rows = result.embedding[:36]
    nearest = np.linalg.norm(rows[:, None] - rows, axis=2).argsort(axis=1)[:, 1]
    assert (nearest // 6 == np.arange(36) // 6).all()


@pytest.mark.parametrize("copies", [2, 3, 10])
def test_each_copy_of_the_karate_club_is_split_like_one_alone(copies):
    G = nx.karate_club_graph()
    alone = fcd.detect(G, seed=1).communities
    expected = [{node + 34 * copy for node in nodes} for copy in range(copies) for nodes in alone]
    assert as_set(fcd.ell_communities(nx.disjoint_union_all([G] * copies), seed=1)) == as_set(
        expected
    )


@pytest.mark.parametrize("sizes", [(32,) * 4, (300, 200), (60,) * 30])
def test_components_without_structure_stay_whole(sizes):
    G = nx.disjoint_union_all(nx.gnm_random_graph(n, 8 * n, seed=i) for i, n in enumerate(sizes))
    assert as_set(fcd.ell_communities(G, seed=1)) == as_set(nx.connected_components(G))


def test_a_component_whose_nodes_have_no_weight_is_split_too():
    G = nx.disjoint_union(RING, RING)
    node_weight = {node: int(node >= 36) for node in G}
    assert as_set(fcd.detect(G, node_weight=node_weight, seed=1).communities) >= ITS_CLIQUES


def test_an_update_keeps_the_communities_of_a_light_component():
    G = nx.disjoint_union(RING, nx.complete_graph(100))
    before = fcd.detect(G, seed=1)
    G.remove_edges_from([(0, 2), (0, 3), (2, 4), (3, 5), (6, 8), (6, 9), (8, 10), (9, 11)])
    assert as_set(fcd.detect(G, init=before, seed=1).communities) >= ITS_CLIQUES
