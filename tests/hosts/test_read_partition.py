"""Partitions in the forms that users hold them in, and from graphs in another host."""

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_ext
import nx_forcecd as fcd
from nx_forcecd._drawing.scene import build_scene

# Its nodes are 0 to 33, in another order.
G = nx.Graph(sorted(nx.karate_club_graph().edges, reverse=True))
g = ig.Graph.from_networkx(G)
COMMUNITIES = fcd.ell_communities(G, seed=1)
MODULARITY = pytest.approx(nx.community.modularity(G, COMMUNITIES))


@pytest.mark.parametrize("graph", [G, g, nx.Graph(sorted(G.edges))], ids=["nx", "igraph", "sorted"])
def test_results_from_either_host_are_matched_by_name(graph):
    results = [fcd.detect(G, seed=1), fcd.detect(g, seed=1)]
    for result in (*results, igraph_ext.community_ell(g, random_state=1)):
        assert fcd.modularity(graph, result) == MODULARITY
    first, second = (build_scene(graph, result, None) for result in results)
    assert np.array_equal(first.points, second.points)


def test_a_match_that_could_go_by_number_or_by_order_is_refused():
    matrix = nx.to_scipy_sparse_array(G)
    result = fcd.detect(matrix, seed=1)
    for call in (
        lambda: fcd.modularity(G, result),
        lambda: fcd.modularity(matrix, fcd.detect(G)),
        lambda: build_scene(G, result, None),
    ):
        with pytest.raises(ValueError, match="match by number"):
            call()
    in_order = list(result.membership.values())
    assert fcd.modularity(G, in_order) == pytest.approx(fcd.modularity(matrix, result))


@pytest.mark.parametrize("kind", [set, frozenset, list, tuple])
def test_a_mapping_may_go_from_label_to_members_or_from_node_to_community(kind):
    members = list(map(kind, COMMUNITIES))
    assert fcd.modularity(G, dict(enumerate(members))) == MODULARITY
    assert fcd.modularity(G, {node: nodes for nodes in members for node in nodes}) == MODULARITY


def test_tuples_can_be_labels():
    grid = nx.grid_2d_graph(2, 2)
    assert fcd.modularity(grid, {node: node for node in grid}) == pytest.approx(-0.25)
    assert fcd.modularity(grid, {node: ("row", node[0]) for node in grid}) == pytest.approx(0)
