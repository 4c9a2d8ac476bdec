"""Small graphs with known communities."""

import networkx as nx
import numpy as np
from sklearn.metrics import adjusted_mutual_info_score


def planted(groups=20, size=30, inner=10.0, outer=6.0, seed=0):
    """Equal groups with the given mean degrees. The node attribute "block" is the label."""
    p, q = inner / (size - 1), outer / (size * (groups - 1))
    G = nx.planted_partition_graph(groups, size, p, q, seed=seed)
    new_id = np.random.default_rng(seed).permutation(len(G)).tolist()
    return nx.relabel_nodes(G, dict(zip(G, new_id, strict=True)))


def agreement(G, result):
    truth = [G.nodes[u]["block"] for u in G]
    return adjusted_mutual_info_score(truth, [result.membership[u] for u in G])


def as_set(communities):
    return set(map(frozenset, communities))


def refines(fine, coarse):
    return all(any(part <= whole for whole in coarse) for part in fine)
