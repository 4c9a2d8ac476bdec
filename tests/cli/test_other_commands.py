import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from nx_forcecd._files.errors import FileError
from nx_forcecd._files.graph_file import Hints
from nx_forcecd._files.truth import read_truth

STARTS = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF", "html": b"<!doctype html"}


@pytest.fixture
def no_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)


@pytest.mark.parametrize("kind", STARTS)
def test_draw_writes_each_kind(forcecd, kind):
    assert forcecd(f"draw ring.txt -q -o out.{kind}") == (0, "", "")
    assert Path(f"out.{kind}").read_bytes().lower().startswith(STARTS[kind].lower())


def test_draw_follows_the_style(forcecd):
    forcecd("draw ring.txt -o a.html")
    forcecd("draw ring.txt -o b.html --style regions")
    assert Path("a.html").read_bytes() != Path("b.html").read_bytes()


def test_the_demo_prints_everyone_and_draws(forcecd):
    done = forcecd("demo")
    assert all(name in done.out for name in nx.les_miserables_graph())
    assert Path("forcecd-demo.png").read_bytes().startswith(STARTS["png"])


def test_without_matplotlib_the_page_is_left(forcecd, no_matplotlib):
    assert forcecd("demo").status == 0
    assert "Valjean" in Path("forcecd-demo.html").read_text("utf-8")
    assert "pip install matplotlib" in forcecd("draw ring.txt -o out.png").err


def test_compare_prints_writes_and_charts(forcecd):
    Path("truth.txt").write_text("".join(f"{node // 5}\n" for node in range(30)))
    flags = "--methods ell,nll --seeds 2 --timeout 100 --n-jobs 1 -o table.csv --chart chart.svg"
    done = forcecd(f"compare ring.txt --truth truth.txt {flags}")
    header, ell, _ = (line.split() for line in done.out.splitlines())
    assert dict(zip(header, ell, strict=True)).items() >= {("method", "ell"), ("ami", "1.000")}
    table = pd.read_csv("table.csv", index_col="method")
    assert table.loc["nll", ["communities", "runs", "edges_inside"]].tolist() == pytest.approx(
        [6, 2, 10]
    )
    assert Path("chart.svg").read_bytes().startswith(STARTS["svg"])


def test_compare_takes_an_attribute_for_truth(forcecd):
    G = nx.barbell_graph(5, 0)
    nx.set_node_attributes(G, {node: "ab"[node // 5] for node in range(9)}, "side")
    nx.write_gml(G, "in.gml")
    assert ",1.0,1.0,1.0," in forcecd("compare in.gml --truth side --methods ell -o -").out
    assert "The graph has 'label', 'side'" in forcecd("compare in.gml --truth sid").err


def truth_of(text, tmp_path, notes=None, names=("2", "=1", "0")):
    (tmp_path / "truth").write_text(text, "utf-8")
    return read_truth(str(tmp_path / "truth"), list(names), Hints(), [] if notes is None else notes)


def test_a_truth_file_may_be_our_own_output(tmp_path):
    notes = []
    assert truth_of("node,community\n'=1,x\n2,y\n0,-1\n9,y\n", tmp_path, notes) == ["y", "x", None]
    assert notes == ["Labelled nodes that are not in the graph: 1, the first being '9' on line 5."]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 x\n2 y\n", "line 2: Node '2' is in a second community"),
        ("2,x,y\n", "line 1: Expected two columns"),
        ("2 0 =1\n5 6 7\n", "line 1: Expected two columns"),
        ("x\ny\nz\n", "3 labels and no nodes"),
        ("a,x\n", "No row has a node"),
    ],
)
def test_a_truth_file_that_does_not_fit_is_refused(tmp_path, text, message):
    with pytest.raises(FileError, match=message):
        truth_of(text, tmp_path)
