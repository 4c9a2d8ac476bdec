"""Time each call on large odd graphs, and find the longest that Ctrl-C would have to wait.

    python -m benchmarks.robustness [--nodes N] [--graphs ...] [--calls ...]

A timer raises a signal every 20 ms. Python handles it exactly where it would handle Ctrl-C, so the
longest gap between two of them is the worst wait over the whole call. Unix only.
"""

import argparse
import signal
import time
from pathlib import Path

import igraph as ig
import networkx as nx
import numpy as np
from scipy.sparse import coo_array

import igraph_ext
import nx_forcecd as fcd


def hub(n):
    return np.zeros(n - 1, dtype=int), np.arange(1, n)


def path(n):
    return np.arange(n - 1), np.arange(1, n)


def triangles(n):
    nodes = np.arange(n - n % 3)
    return nodes, nodes - nodes % 3 + (nodes + 1) % 3


def random(n):
    return np.random.default_rng(0).integers(n, size=(2, 5 * n))


GRAPHS = {shape.__name__: shape for shape in (hub, path, triangles, random)}


def detecting(**options):
    return lambda A: lambda: fcd.detect(A, seed=1, **options)


def asking(question):
    def prepare(A):
        result = fcd.detect(A, seed=1)
        return lambda: question(A, result)

    return prepare


def on_networkx(A):
    G = nx.Graph(zip(map(str, A.row.tolist()), map(str, A.col.tolist()), strict=True))
    return lambda: nx.community.louvain_communities(G, seed=1, backend="forcecd")


def on_igraph(A):
    g = ig.Graph(A.shape[0], np.column_stack((A.row, A.col)))
    return lambda: igraph_ext.community_ell(g, random_state=1)


# Each entry prepares a call on a matrix. Only the call is timed.
CALLS = {
    "detect": detecting(),
    "networkx": on_networkx,
    "igraph": on_igraph,
    **{model: detecting(model=model) for model in ("blackhole", "qmr")},
    **{solver: detecting(solver=solver, max_iter=5) for solver in ("line-search", "cg", "euler")},
    **{name: detecting(clustering=name, k=8) for name in ("kmeans", "pam", "centroid")},
    "dbscan": detecting(clustering="dbscan", dim=4),
    "significant": asking(lambda A, result: result.significant),
    "confidence": asking(lambda A, result: result.confidence),
    "levels": asking(lambda A, result: result.levels),
    "picture": asking(lambda A, result: result.layout()),
    "init": asking(lambda A, result: fcd.detect(A, init=result, seed=1)),
    **{
        style: asking(lambda A, result, style=style: fcd.community_layout(A, result, style, seed=1))
        for style in ("comb", "comc", "regions")
    },
    "quality": asking(fcd.quality),
    "layout": lambda A: lambda: fcd.energy_layout(A, seed=1),
    "modularity": lambda A: lambda: fcd.modularity_communities(A),
    "edge-strength": lambda A: lambda: fcd.edge_strength_partitions(A),
}


class _OutOfTime(BaseException):
    pass


def watch(call, patience, clock):
    """Return the call's outcome, its longest deaf spell, and the line at which that ended."""
    start = last = clock()
    longest, place, deadline = 0.0, "", time.perf_counter() + patience

    def listen(_, frame):
        nonlocal last, longest, place
        now = clock()
        if now - last > longest:
            longest, place = now - last, f"{Path(frame.f_code.co_filename).name}:{frame.f_lineno}"
        last = now
        if time.perf_counter() > deadline:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise _OutOfTime

    signal.signal(signal.SIGALRM, listen)
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        call()
        outcome = f"{clock() - start:.1f} s"
    except _OutOfTime:
        outcome = f"over {patience:g} s"
    except ValueError as refusal:
        outcome = f"refused in {clock() - start:.1f} s: {refusal}"
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    return outcome, longest, place


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--nodes", type=int, default=1_000_001)
    parser.add_argument("--graphs", nargs="+", choices=GRAPHS, default=list(GRAPHS))
    parser.add_argument("--calls", nargs="+", choices=CALLS, default=list(CALLS))
    parser.add_argument("--patience", type=float, default=60, help="seconds to give each call")
    parser.add_argument("--cpu", action="store_true", help="count the calling thread's CPU time")
    args = parser.parse_args()
    clock = time.thread_time if args.cpu else time.perf_counter
    print("| Graph | Call | Time | Longest wait | Ends at |\n|---|---|---|---|---|")
    for graph in args.graphs:
        sources, targets = GRAPHS[graph](args.nodes)
        A = coo_array((np.ones(len(sources)), (sources, targets)), shape=(args.nodes,) * 2)
        for name in args.calls:
            outcome, wait, place = watch(CALLS[name](A), args.patience, clock)
            print(f"| {graph} | {name} | {outcome} | {wait:.2f} s | {place} |", flush=True)


if __name__ == "__main__":
    main()
