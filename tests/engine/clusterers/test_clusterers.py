import networkx as nx
import numpy as np
import pytest
from scipy.cluster.hierarchy import cut_tree, linkage
from scipy.spatial.distance import cdist
from sklearn.cluster import DBSCAN, KMeans
from sklearn.metrics import adjusted_rand_score
from sklearn.mixture import GaussianMixture

import nx_forcecd as fcd
from nx_forcecd._engine.clusterers import centroid, pam
from nx_forcecd._engine.clusterers.hartigan import hartigan_count
from nx_forcecd._engine.clusterers.kmeans import kmeans
from nx_forcecd._engine.hierarchy.tree import MergeTree
from nx_forcecd._engine.runtime.pool_core import ThreadPool
from nx_forcecd._engine.runtime.positions import padded
from nx_forcecd._engine.runtime.run import Run

NAMES = ["kmeans", "pam", "centroid"]
POINTS = padded(np.random.default_rng(0).normal(size=(60, 3)))
GUESS = np.arange(60, dtype=np.int32) % 5
RUN = Run(ThreadPool(), 1)
CLIQUES = nx.ring_of_cliques(6, 8)
TRUTH = [set(range(start, start + 8)) for start in range(0, 48, 8)]


def test_kmeans_ends_where_scikit_learn_does():
    start = [POINTS[label == GUESS].mean(axis=0) for label in range(5)]
    expected = KMeans(5, init=np.array(start), tol=0).fit_predict(POINTS)
    assert (kmeans(POINTS, GUESS, RUN) == expected).all()


def test_no_swap_improves_on_pam():
    labels, distances = pam.pam(POINTS, GUESS, RUN), cdist(POINTS, POINTS)
    clusters = [np.flatnonzero(labels == label) for label in range(5)]
    medoids = [c[distances[np.ix_(c, c)].sum(axis=0).argmin()] for c in clusters]
    assert (distances[medoids].argmin(axis=0) == labels).all()
    cost = distances[medoids].min(axis=0).sum()
    for leaving in range(5):
        others = distances[np.delete(medoids, leaving)].min(axis=0)
        assert np.minimum(distances, others).sum(axis=1).min() > cost - 1e-5


def test_centroid_linkage_merges_the_nearest_means():
    clusters = [[i] for i in range(60)]
    while len(clusters) > 5:
        means = [POINTS[c].mean(axis=0) for c in clusters]
        gaps = cdist(means, means) + 1e9 * np.eye(len(means))
        first, second = sorted(np.unravel_index(gaps.argmin(), gaps.shape))
        clusters[first] += clusters.pop(second)
    labels = centroid.centroid_linkage(POINTS, GUESS, RUN)
    assert sorted(np.flatnonzero(labels == i).tolist() for i in range(5)) == sorted(
        map(sorted, clusters)
    )


def test_hartigan_count_follows_the_index():
    points = POINTS + np.repeat(6 * np.eye(4, 16, dtype=np.float32), 15, axis=0)
    merges = linkage(points, "ward")
    cuts = cut_tree(merges).T[::-1]
    W = [
        sum(points[cut == c].var(axis=0).sum() * (cut == c).sum() for c in set(cut)) for cut in cuts
    ]
    expected = next(k for k in range(1, 50) if (W[k - 1] / W[k] - 1) * (60 - k - 1) <= 10)
    assert hartigan_count(MergeTree(60, merges[:, :2].astype(np.int32)), points) == expected == 4


@pytest.mark.parametrize("clustering", NAMES)
def test_count_is_found_or_obeyed(clustering):
    assert fcd.detect(CLIQUES, clustering=clustering, seed=1).communities == TRUTH
    G = nx.disjoint_union_all([CLIQUES, nx.path_graph(3), nx.empty_graph(2)])
    for k in (1, 3, 4, 9, 30, 53):
        found = fcd.detect(G, clustering=clustering, k=k, seed=1).communities
        assert len(found) == k
        assert k < 4 or all(max(group) < 48 or min(group) >= 48 for group in found)


@pytest.mark.parametrize("clustering", NAMES)
def test_sampling_keeps_clear_groups(clustering, monkeypatch):
    monkeypatch.setattr(centroid, "_MOST_POINTS", 30)
    monkeypatch.setattr(pam, "_PAIRS_PER_PASS", 0)
    monkeypatch.setattr(pam, "_FEWEST_CANDIDATES", 10)
    assert fcd.detect(CLIQUES, clustering=clustering, k=6, seed=1).communities == TRUTH


@pytest.mark.parametrize("clustering", [*NAMES, DBSCAN()], ids=str)
def test_odd_graphs(clustering):
    for G in (nx.Graph(), nx.path_graph(2), nx.star_graph(40), nx.Graph([(0, 1), (2, 2)])):
        found = fcd.detect(G, clustering=clustering, seed=1).communities
        assert nx.community.is_partition(G, found)


@pytest.mark.parametrize("clustering", ["kmeans", "pam"])
def test_karate_club(clustering):
    G = nx.karate_club_graph()
    first = fcd.detect(G, clustering=clustering, k=2, weight=None, seed=1).communities[0]
    wrong = len(first ^ {node for node, club in G.nodes(data="club") if club == "Officer"})
    assert min(wrong, 34 - wrong) <= 2


def test_estimator_is_cloned_seeded_and_given_k():
    estimator = KMeans(n_init=5)
    before = vars(estimator).copy()
    assert fcd.detect(CLIQUES, clustering=estimator, k=6, seed=1).communities == TRUTH
    assert vars(estimator) == before
    G = nx.gnm_random_graph(80, 300, seed=1)
    runs = [fcd.detect(G, clustering=GaussianMixture(5), seed=1).membership for _ in range(2)]
    assert adjusted_rand_score(*(list(run.values()) for run in runs)) == 1


def test_noise_of_an_estimator_joins_its_neighbours():
    found = fcd.detect(CLIQUES, clustering=DBSCAN(eps=1e-9, min_samples=100), seed=1)
    assert found.noise == set(CLIQUES)
    assert found.communities == [set(CLIQUES)]


def test_faulty_estimators_are_named():
    class Short:
        def fit_predict(self, points):
            return [0]

    with pytest.raises(ValueError, match=r"Short\.fit_predict must return an integer for each"):
        fcd.detect(CLIQUES, clustering=Short())
    with pytest.raises(TypeError, match=r"write KMeans\(\)"):
        fcd.detect(CLIQUES, clustering=KMeans)
