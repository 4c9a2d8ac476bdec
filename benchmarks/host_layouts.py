"""The layouts of NetworkX and igraph that ours are compared with.

They take minutes. Set FORCECD_CACHE to a folder to keep them, with their times, between runs.
"""

import os
import random
import time

import networkx as nx
import numpy as np
from joblib import Memory

# Each host's default, and then the longer or more clustered settings that it offers.
SETTINGS = {
    "spring_layout": [{}, {"iterations": 200}],
    "forceatlas2_layout": [{}, {"max_iter": 300}, {"max_iter": 300, "linlog": True}],
    "layout_fruchterman_reingold": [{}, {"niter": 2000, "grid": False}],
    "layout_drl": [{}, {"options": "coarsest"}],
}


@Memory(os.environ.get("FORCECD_CACHE"), verbose=0).cache
def host_layout(name, case, seed, settings):
    """Return a row per node, and the seconds of CPU that it took."""
    graph = case.networkx() if hasattr(nx, name) else case.igraph()
    random.seed(seed)
    start = time.process_time()
    if hasattr(nx, name):
        rows = list(getattr(nx, name)(graph, seed=seed, **settings).values())
    else:
        rows = getattr(graph, name)(**settings).coords
    return np.array(rows), time.process_time() - start
