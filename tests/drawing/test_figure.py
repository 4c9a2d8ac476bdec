import io
import sys

import igraph as ig
import matplotlib
import networkx as nx
import numpy as np
import pytest
from layout_checks import STYLES, planted, reordered, table
from matplotlib.figure import Figure
from odd_graphs import ODD_GRAPHS
from scipy.spatial import KDTree

import nx_forcecd as fcd
from nx_forcecd._drawing import figure

every_style = pytest.mark.parametrize("style", [None, *STYLES])


def drawn(G, result, style=None):
    return fcd.draw(G, result, style, Figure(figsize=(4, 4)).add_subplot())


def parts(ax, name):
    return [collection for collection in ax.collections if collection.get_gid() == name]


def edge_count(collection):
    return sum(len(path) for path in collection.get_paths()) // 2


@every_style
@pytest.mark.parametrize("G", ODD_GRAPHS.values(), ids=ODD_GRAPHS)
def test_odd_graphs(G, style):
    ax = drawn(G, fcd.detect(G, seed=1), style)
    ax.figure.savefig(io.BytesIO(), format="raw", dpi=30)
    assert sum(len(dots.get_offsets()) for dots in parts(ax, "nodes")) == len(G)
    pairs = {frozenset((u, v)) for u, v in G.edges() if u != v}
    assert sum(map(edge_count, parts(ax, "edges"))) == len(pairs)


@every_style
def test_each_outline_holds_its_community_and_no_other_node(style):
    G, groups = planted()
    ax = drawn(G, groups[1:], style)
    points = parts(ax, "nodes")[0].get_offsets()
    paths = parts(ax, "communities")[0].get_paths()
    held = [set(np.flatnonzero(path.contains_points(points, radius=0.01))) for path in paths]
    assert held == groups[1:]


def test_regions_are_framed_where_a_coarser_level_joins_them():
    G, groups = planted()
    ax = drawn(G, [groups, [groups[0] | groups[1], groups[2]]], "regions")
    (frame,) = parts(ax, "levels")[0].get_paths()
    held = frame.contains_points(parts(ax, "nodes")[0].get_offsets())
    assert set(np.flatnonzero(held)) == groups[0] | groups[1]


def test_the_picture_is_the_layout_of_the_result_in_either_host():
    G = nx.les_miserables_graph()
    g = ig.Graph.from_networkx(G)
    result = fcd.detect(G, seed=1)
    for ax in (drawn(G, result), drawn(reordered(G), result), drawn(g, fcd.detect(g, seed=1))):
        assert np.allclose(parts(ax, "nodes")[0].get_offsets(), table(result.layout(), sorted(G)))
        assert ax.texts[0].get_text() == "Valjean"


@every_style
def test_neighbouring_communities_differ_in_colour(style):
    dots = parts(drawn(nx.ring_of_cliques(60, 4), np.arange(240) // 4, style), "nodes")[0]
    colours, points = dots.get_facecolors(), dots.get_offsets()
    assert (colours[::4] != np.roll(colours[::4], 1, axis=0)).any(axis=1).all()
    for u, nearest in enumerate(KDTree(points).query(points, 5)[1]):
        assert (colours[u] != colours[next(v for v in nearest if v // 4 != u // 4)]).any()


@pytest.mark.parametrize("name", ["</script><b>x", "$a_b$", r"$\nonsense{$"])
def test_a_name_stays_text(name):
    G = nx.relabel_nodes(nx.star_graph(20), {0: name})
    svg = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        drawn(G, [list(G)]).figure.savefig(svg, format="svg")
    assert f">{name.replace('<', '&lt;').replace('>', '&gt;')}</text>" in svg.getvalue()


def test_a_large_graph_shows_a_sample_as_an_image(monkeypatch):
    for name in ("_MOST_INNER", "_MOST_BETWEEN", "_MOST_VECTORS"):
        monkeypatch.setattr(figure, name, 50)
    monkeypatch.setattr(figure, "_MOST_PATHS", 10)
    lines = parts(drawn(*planted()), "edges")
    assert [(edge_count(each), each.get_rasterized()) for each in lines] == [(50, True)] * 2


def test_a_new_figure_is_made_when_none_is_given():
    matplotlib.use("agg")
    from matplotlib import pyplot

    ax = fcd.draw(*planted())
    assert ax is pyplot.gca()
    pyplot.close(ax.figure)


def test_bad_arguments(monkeypatch):
    result = fcd.detect(nx.path_graph(3), seed=1)
    with pytest.raises(ValueError, match="Node 3 is in the graph but not in the result"):
        drawn(nx.path_graph(4), result)
    with pytest.raises(ValueError, match="Node 2 is in the result but not in the graph"):
        drawn(nx.path_graph(2), result)
    with pytest.raises(ValueError, match="style='round' is not known"):
        drawn(nx.path_graph(3), result, "round")
    with pytest.raises(TypeError, match="ax must"):
        fcd.draw(nx.path_graph(3), result, ax=Figure())
    monkeypatch.setitem(sys.modules, "matplotlib.axes", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        fcd.draw(nx.path_graph(3), result)
