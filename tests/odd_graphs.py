"""Graphs at the edges of what people bring."""

import networkx as nx
import numpy as np


def weighted(G, weights):
    G = G.copy()
    for (*_, data), weight in zip(G.edges(data=True), weights, strict=True):
        data["weight"] = weight
    return G


def spread(G, decades, seed=0):
    exponents = np.random.default_rng(seed).uniform(-decades, decades, G.number_of_edges())
    return weighted(G, (10.0**exponents).tolist())


def shuffled(G, rng):
    nodes, edges = list(G), list(G.edges(data=True))
    H = type(G)()
    H.add_nodes_from(rng.sample(nodes, len(nodes)))
    H.add_edges_from(rng.sample(edges, len(edges)))
    return H


CLIQUES = nx.ring_of_cliques(4, 5)
_EDGES = CLIQUES.number_of_edges()

ODD_GRAPHS = {
    "empty": nx.Graph(),
    "one node": nx.empty_graph(1),
    "two nodes": nx.empty_graph(2),
    "one edge": nx.path_graph(2),
    "no edges": nx.empty_graph(9),
    "only self-loops": nx.Graph((node, node) for node in range(5)),
    "edge among isolates": nx.disjoint_union(nx.empty_graph(20), nx.path_graph(2)),
    "star": nx.star_graph(40),
    "path": nx.path_graph(40),
    "tree": nx.balanced_tree(3, 3),
    "grid": nx.grid_2d_graph(6, 6),
    "complete": nx.complete_graph(12),
    "bipartite": nx.complete_bipartite_graph(3, 15),
    "small components": nx.disjoint_union_all(nx.path_graph(1 + i % 3) for i in range(30)),
    "directed multigraph": nx.MultiDiGraph([(0, 1), (1, 0), (0, 1), (1, 2), (2, 2), (3, 4)]),
    "zero weights": weighted(CLIQUES, [0] * _EDGES),
    "some zero weights": weighted(CLIQUES, [i % 2 for i in range(_EDGES)]),
    "tiny weights": weighted(CLIQUES, [1e-300 * (1 + i % 3) for i in range(_EDGES)]),
    "huge weights": weighted(CLIQUES, [1e300 * (1 + i % 3) for i in range(_EDGES)]),
    "weights over 20 decades": spread(CLIQUES, 10),
    "weights over 600 decades": spread(CLIQUES, 300),
    "one heavy edge": weighted(CLIQUES, [1e300] + [1e-300] * (_EDGES - 1)),
    "heavy self-loop": nx.Graph([*CLIQUES.edges, (0, 0, {"weight": 1e300})]),
}
