import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

STARTS = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF", "html": b"<!doctype html"}


@pytest.fixture
def no_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)


@pytest.mark.parametrize("kind", STARTS)
def test_draw_writes_each_kind_and_repeats_it(forcecd, kind):
    assert forcecd(f"draw ring.txt -q -o out.{kind}") == (0, "", "")
    assert Path(f"out.{kind}").read_bytes().lower().startswith(STARTS[kind].lower())
    forcecd(f"draw ring.txt -o again.{kind}")
    assert Path(f"again.{kind}").read_bytes() == Path(f"out.{kind}").read_bytes()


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
