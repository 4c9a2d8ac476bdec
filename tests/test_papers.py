"""The papers' headline results, on one graph each."""

import re
import sys
from pathlib import Path

import pytest

import igraph_ext
import nx_forcecd as fcd

# Appended, so that an installed package is still the one under test.
sys.path.append(str(Path(__file__).resolve().parents[1]))

from benchmarks import graphs
from benchmarks.papers.blackhole import pseudocode
from benchmarks.papers.methods import SETTINGS, nmi, ours
from benchmarks.papers.tables import noack_hierarchy
from benchmarks.peers import fitted_leiden


@pytest.mark.parametrize("model", ["blackhole", "ell", "nll", "qmr"])
def test_noacks_hierarchy_has_both_levels(model):
    case, solver = noack_hierarchy(0), "fr" if model == "qmr" else "cg"
    options = {"solver": solver, "max_iter": 200 if model == "qmr" else 40, "dim": 10}
    found = fcd.detect(case.matrix(), model=model, clustering="centroid", k=16, seed=0, **options)
    assert nmi(case.truth, list(found.membership.values())) == pytest.approx(1)
    assert all(len(set(case.truth[list(group)] // 4)) == 1 for group in found.cut(4))


@pytest.mark.parametrize("seed", range(4))
def test_default_levels_hold_noacks_hierarchy(seed):
    levels = fcd.detect(noack_hierarchy(seed).matrix(), seed=seed).levels
    assert [list(map(len, level)) for level in levels] == [[50] * 16, [200] * 4]


@pytest.mark.parametrize(
    ("model", "clustering", "published"),
    [
        ("ell", "dbscan", 0.98),
        ("blackhole", "dbscan", 0.83),
        ("ell", "pam", 1),
        ("blackhole", "pam", 0.99),
    ],
)
def test_unmixed_lfr(model, clustering, published):
    case = graphs.lfr(0)
    labels = ours(case, 0, model=model, dim=3, clustering=clustering, **SETTINGS[7])
    assert round(nmi(case.truth, labels), 2) >= published


def test_ten_dimensions_beat_three():
    case = graphs.lfr(0.65)
    flat, high_dim = (ours(case, 0, dim=dim, clustering="pam", told_k=True) for dim in (3, 10))
    assert nmi(case.truth, high_dim) > nmi(case.truth, flat) + 0.02


def test_hopkins_falls_as_a_nears_minus_one():
    matrix = graphs.lfr(0.4).matrix()
    layouts = [fcd.detect(matrix, model=(a, -1), dim=2, seed=0).embedding for a in (2, 0, -0.95)]
    high, middle, low = (fcd.hopkins(layout, seed=0) for layout in layouts)
    assert high > middle > low


def test_published_blackhole_finds_what_its_bare_pseudocode_misses():
    case = graphs.girvan_newman(0.2)
    assert nmi(case.truth, ours(case, 0, model="blackhole-published")) == pytest.approx(1)
    assert nmi(case.truth, pseudocode(case, 0)) < 0.5


def test_fitted_leiden_does_not_run_away_into_fragments():
    case = graphs.weighted_lfr(0.6, (20, 100), seed=1)
    assert nmi(case.truth, fitted_leiden(case, 1)) > 0.95


LINLOG, MODULARITY = "10.7155/jgaa.00154", "10.1103/PhysRevE.79.026102"
BLACKHOLE, CIRCLES = "10.1109/ICDE.2016.7498226", "10.1109/IV.2012.61"
STRENGTH = "10.1155/2014/930314"
CITING = {
    LINLOG: [
        *(fcd.detect, fcd.ell_communities, fcd.nll_communities, fcd.energy_layout),
        *(igraph_ext.community_ell, igraph_ext.community_nll, igraph_ext.layout_energy),
    ],
    MODULARITY: [
        *(fcd.energy, fcd.modularity, fcd.modularity_communities),
        igraph_ext.community_modularity,
    ],
    BLACKHOLE: [
        *(fcd.blackhole_communities, fcd.hopkins, fcd.quality, fcd.rank_sum),
        igraph_ext.community_blackhole,
    ],
    CIRCLES: [fcd.community_layout, igraph_ext.layout_communities],
    STRENGTH: [
        *(fcd.edge_strength, fcd.edge_strength_partitions, fcd.mq),
        *(igraph_ext.edge_strength, igraph_ext.community_edge_strength),
    ],
}


@pytest.mark.parametrize("doi", CITING)
def test_functions_cite_their_papers(doi):
    for function in CITING[doi]:
        references = function.__doc__.partition("References\n")[2]
        assert doi in re.findall(r"https://doi\.org/(\S+)", references), function.__name__
