import pickle
from itertools import combinations, pairwise

import igraph as ig
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from layout_checks import STYLES, assert_usable, planted, reordered, table
from odd_graphs import ODD_GRAPHS

import igraph_ext
import nx_forcecd as fcd

every_style = pytest.mark.parametrize("style", STYLES)
SLACK = 1e-9


def corners(box):
    return np.array(box.xy), np.add(box.xy, (box.width, box.height))


def outside_by(region, points):
    if hasattr(region, "radius"):
        return np.linalg.norm(points - region.center, axis=1) - region.radius
    low, high = corners(region)
    return np.maximum(low - points, points - high).max(axis=1)


def gap(one, other):
    if hasattr(one, "radius"):
        return outside_by(one, np.array([other.center]))[0] - other.radius
    (low, high), (other_low, other_high) = corners(one), corners(other)
    return np.maximum(low - other_high, other_low - high).max()


def assert_regions_hold(pos, G, style):
    assert_usable(pos, G)
    for regions in pos.levels:
        assert all(gap(*pair) > 0 for pair in combinations(regions, 2))
        for region in regions:
            distances = outside_by(region, table(pos))
            assert {u for u, far in zip(G, distances, strict=True) if far < SLACK} == region.nodes
            assert style != "comc" or distances.min() > -SLACK


@every_style
@pytest.mark.parametrize("G", ODD_GRAPHS.values(), ids=ODD_GRAPHS)
def test_odd_graphs_and_partitions(G, style):
    nodes = list(G)
    for groups in ([nodes], [[u] for u in nodes], [nodes[::2], nodes[1::2]], [nodes[1:4]], []):
        pos = fcd.community_layout(G, groups, style, seed=1)
        assert_regions_hold(pos, G, style)
        assert [region.nodes for region in pos.regions] == [set(g) for g in groups if g]


@every_style
@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(labels=st.lists(st.integers(-1, 8), max_size=40), edges=st.integers(0, 100))
def test_random_partitions(style, labels, edges):
    G = nx.gnm_random_graph(len(labels), edges, seed=edges)
    assert_regions_hold(fcd.community_layout(G, labels, style, seed=1), G, style)


@every_style
def test_joined_communities_lie_closer_than_others(style):
    G, groups = nx.ring_of_cliques(16, 5), np.arange(80) // 5
    centres = table(fcd.community_layout(G, groups, style, seed=1)).reshape(16, 5, 2).mean(axis=1)
    distances = np.linalg.norm(centres[:, None] - centres, axis=2)
    assert distances[np.arange(16), np.arange(16) - 1].mean() < 0.6 * distances.mean()


@every_style
def test_nodes_face_the_communities_that_they_are_joined_to(style):
    pos = fcd.community_layout(nx.barbell_graph(12, 0), [range(12), range(12, 24)], style, seed=1)
    distances = np.linalg.norm(table(pos, range(12)) - pos[12], axis=1)
    assert distances[11] <= np.sort(distances)[0 if style == "comc" else 3]


def test_comc_spaces_its_slots_evenly():
    G, groups = planted()
    pos = fcd.community_layout(G, groups, "comc", seed=1)
    for circle in pos.regions:
        x, y = (table(pos, circle.nodes) - circle.center).T
        assert np.diff(np.sort(np.arctan2(y, x))) == pytest.approx(2 * np.pi / 15)


def test_rectangles_nest_and_have_areas_in_proportion():
    G = planted()[0]
    bounds = [[0, 5, 15, 30, 32, 60, 90], [0, 30, 60, 90], [0, 60, 90]]
    levels = [[set(range(*pair)) for pair in pairwise(level)] for level in bounds]
    pos = fcd.community_layout(G, iter(levels), "regions", seed=1)
    assert_regions_hold(pos, G, "regions")
    for boxes in pos.levels:
        assert np.ptp([box.width * box.height / len(box.nodes) for box in boxes]) < SLACK
    for fine, coarse in pairwise(pos.levels):
        for box in fine:
            (parent,) = (other for other in coarse if box.nodes <= other.nodes)
            assert outside_by(parent, np.array(corners(box))).max() < 0


def test_a_community_may_have_no_parent():
    G, groups = planted()
    pos = fcd.community_layout(G, [groups[:5], [groups[0] | groups[1]]], "regions", seed=1)
    assert list(map(len, pos.levels)) == [5, 1]
    assert_regions_hold(pos, G, "regions")


@pytest.mark.parametrize("G", ODD_GRAPHS.values(), ids=ODD_GRAPHS)
def test_regions_need_no_partition(G):
    assert_regions_hold(fcd.community_layout(G, style="regions", seed=1), G, "regions")


def test_the_hierarchy_of_edge_strength_finds_cliques():
    pos = fcd.community_layout(nx.ring_of_cliques(5, 6), style="regions", seed=1)
    assert sorted(map(sorted, (box.nodes for box in pos.regions))) == [
        list(range(i, i + 6)) for i in range(0, 30, 6)
    ]


def test_tuples_as_nodes_are_not_taken_for_communities():
    G = nx.Graph([(0, 1), ((0, 1), (1, 0))])
    pos = fcd.community_layout(G, [[(0, 1), (1, 0)], [0, 1]], "regions")
    assert list(map(len, pos.levels)) == [2]


@every_style
def test_one_answer_for_any_threads_and_order(style):
    G, groups = planted(20, 40)
    one = fcd.community_layout(G, groups, style, seed=1, n_jobs=1)
    other = fcd.community_layout(reordered(G), groups[::-1], style, seed=1, n_jobs=3)
    assert np.array_equal(table(one, G), table(other, G))
    assert pickle.loads(pickle.dumps(one)).regions == other.regions[::-1]


@pytest.mark.parametrize(
    ("communities", "style", "message"),
    [
        ([{"a", "b"}, {"b"}], "comb", "Node 'b' is in more than one"),
        ([{"a", "z"}], "comc", "Node 'z' is in communities but not in the graph"),
        ([[("a", "z")]], "comc", r"Node \('a', 'z'\) is in communities"),
        ([[{"a", "b"}], [{"a"}, {"b"}]], "regions", "Node 'a' leaves its community"),
        ([[{"a"}], [{"a"}]], "comb", "takes one partition"),
        (None, "comb", "needs communities"),
        ([], "round", "'comb', 'comc', 'regions'"),
    ],
)
def test_bad_arguments(communities, style, message):
    with pytest.raises(ValueError, match=message):
        fcd.community_layout(nx.path_graph("abc"), communities, style)


@every_style
def test_igraph_gets_the_same_layout(style):
    G, groups = planted()
    g = ig.Graph.from_networkx(G)
    clustering = ig.VertexClustering(g, [u // 15 for u in G])
    layout = igraph_ext.layout_communities(g, clustering, style, random_state=1)
    pos = fcd.community_layout(G, groups, style, seed=1)
    assert np.array_equal(layout.coords, table(pos))
    assert layout.regions == pos.regions
