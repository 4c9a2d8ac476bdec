"""The comparison call."""

import warnings
from collections.abc import Generator, Hashable, Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

import joblib
import pandas as pd

from .._engine.arrays import Ints
from .._engine.checks import check_integer, check_positive
from .._engine.progress import Progress, Step, asks_to_stop, listening
from .._engine.threads import default_threads
from .._hosts import HostGraph, is_from, read_graph
from .._hosts.partitions import read_partition
from .methods import Custom, choose_methods
from .table import Row, summarise, tabulate
from .trial import Trial
from .worker import LoadError, Workers

# Each job holds a copy of the graph.
_MOST_JOBS_BY_DEFAULT = 4


class _Task(NamedTuple):
    graph: Hashable
    method: Hashable
    trial: Trial
    truth: Ints | None


def compare(
    G: Any,
    truth: Any = None,
    methods: Any = None,
    *,
    seeds: int | Iterable[int] = 3,
    timeout: float | None = 10.0,
    weight: Any = "weight",
    n_jobs: int | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Run our presets and the usual methods on a graph, and tabulate how they do.

    Each method runs on one thread in a child process. One that fails, crashes or is too slow
    keeps its row, with the reason.

    Parameters
    ----------
    G : networkx.Graph, igraph.Graph, SciPy sparse matrix, or a dict of them by name
        The named methods all get the same graph: undirected, with the edges of a pair summed.
    truth : str, mapping, sequence of labels or collection of sets, optional
        The known communities, or the node attribute that holds them. Nodes without one are left
        out of the scores. The named methods never see it. For several graphs: an attribute, or a
        dict by the same names.
    methods : list or dict, optional
        Names and functions, or a dict of them by row name. The default is "ell", "nll",
        "blackhole", "louvain", "leiden", "infomap", "label_propagation", "walktrap",
        "fast_greedy", "leading_eigenvector", "spinglass" and "edge_betweenness". A function gets
        a copy of ``G``, and ``seed`` if it has that parameter. It returns communities in any form
        that ``truth`` takes, or one of our or igraph's results.
    seeds : int or iterable of int
        The seeds, or how many to take from 0 up. A method without randomness runs once.
    timeout : float or None
        Seconds for all the runs of one method on one graph. The runs that ended are kept.
    weight : str or None
        The edge attribute with the weights. None ignores weights.
    n_jobs : int, optional
        How many methods run at once, as in joblib. The default is one per core up to 4, or what
        ``joblib.parallel_config`` sets, which may be a Dask cluster. 1 gives the fairest times.
    progress : bool or callable, optional
        True shows a bar on a terminal. A callable gets ``(stage, done, total)`` after each
        method. If it returns True, the methods that are left keep empty rows.

    Returns
    -------
    pandas.DataFrame
        A row per method, or per graph and method, with means over the seeds: ``time`` in seconds,
        ``communities``, ``modularity``, with a truth ``nmi``, ``ami`` and ``ari``, ``agreement``
        between seeds, ``rank_sum`` and the nine measures that it ranks, ``runs`` and ``note``.

    See Also
    --------
    plot_comparison

    Examples
    --------
    >>> import networkx as nx, nx_forcecd as fcd
    >>> G = nx.ring_of_cliques(30, 5)
    >>> truth = {node: node // 5 for node in G}
    >>> table = fcd.compare(G, truth, ["ell", "fast_greedy"])
    >>> table["communities"].to_dict()
    {'ell': 30.0, 'fast_greedy': 16.0}
    """
    chosen, numbers = choose_methods(methods), _read_seeds(seeds)
    seconds = float("inf") if timeout is None else check_positive("timeout", timeout)
    if n_jobs is not None and check_integer("n_jobs", n_jobs, -(2**16)) == 0:
        raise ValueError("n_jobs=0 has no meaning. Give a number of jobs, or -1 for all cores.")
    graphs = G if isinstance(G, Mapping) else {None: G}
    truths = _truth_by_graph(graphs, truth) if graphs is G else {None: truth}

    tasks = []
    for key, graph in graphs.items():
        host = read_graph(graph, weight)
        labels = _read_truth(graph, host, truths.get(key))
        for name, method in chosen.items():
            bound = replace(method, graph=graph) if isinstance(method, Custom) else method
            tasks.append(_Task(key, name, Trial(bound, host, numbers, seconds), labels))

    rows: dict[Hashable, dict[Hashable, Row]] = {
        key: {name: {"runs": 0, "note": "stopped"} for name in chosen} for key in graphs
    }
    with listening(progress) as listener, closing(_finished(tasks, n_jobs)) as finished:
        for done, (task, row) in enumerate(finished, start=1):
            rows[task.graph][task.method] = row
            if asks_to_stop(listener, Step("comparing", done, len(tasks))):
                break
    tables = {key: tabulate(rows[key], with_truth=truth is not None) for key in graphs}
    if graphs is not G:
        return tables[None]
    table = pd.concat(tables.values())
    pairs = [(key, name) for key in graphs for name in chosen]
    return table.set_axis(pd.MultiIndex.from_tuples(pairs, names=["graph", "method"]))


def _read_seeds(seeds: Any) -> list[int]:
    if not isinstance(seeds, Iterable):
        return list(range(check_integer("seeds", seeds, 1, 1_000_000)))
    numbers = [check_integer("A seed", seed, 0) for seed in seeds]
    if not numbers or len(set(numbers)) < len(numbers):
        raise ValueError(f"seeds must hold one seed or more, all different, not {numbers}.")
    return numbers


def _truth_by_graph(graphs: Mapping[Hashable, Any], truth: Any) -> Mapping[Hashable, Any]:
    if not graphs:
        raise ValueError("There is no graph to compare on.")
    if truth is None or isinstance(truth, str):
        return dict.fromkeys(graphs, truth)
    if not (isinstance(truth, Mapping) and truth.keys() <= graphs.keys()):
        raise ValueError("For several graphs, truth is an attribute or a dict by their names.")
    return truth


def _read_truth(G: Any, host: HostGraph, truth: Any) -> Ints | None:
    if truth is None:
        return None
    given = truth
    if isinstance(truth, str):
        if is_from(G, "networkx", "Graph"):
            given = dict(G.nodes(data=truth))
        elif is_from(G, "igraph", "Graph") and truth in G.vs.attributes():
            given = dict(enumerate(G.vs[truth]))
        else:
            given = {}
        # NetworkX's LFR graphs give each node the set of its community.
        given = {node: frozenset(v) if isinstance(v, set) else v for node, v in given.items()}
    labels = read_partition(host, given, argument="truth")
    if not (labels >= 0).any():
        what = f"has the attribute {truth!r}" if isinstance(truth, str) else "is in truth"
        raise ValueError(f"No node of the graph {what}.")
    return labels


def _finished(tasks: list[_Task], n_jobs: int | None) -> Generator[tuple[_Task, Row], None, None]:
    """Yield each task with its row, as they end."""
    trials = [task.trial.for_travel() for task in tasks]
    local = {i for i, trial in enumerate(trials) if trial is None}
    with closing(Workers()) as workers:
        # The work is in child processes already, so threads are enough to wait for it.
        parallel = joblib.Parallel(
            _default_jobs() if n_jobs is None else n_jobs,
            prefer="threads",
            batch_size=1,
            return_as="generator_unordered",
        )
        results = parallel(
            joblib.delayed(_row)(i, trial, tasks[i].truth, workers)
            for i, trial in enumerate(trials)
            if trial is not None
        )
        try:
            for i, row in results:
                if row is None:
                    local.add(i)
                else:
                    yield tasks[i], row
        finally:
            workers.close()
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", UserWarning)  # joblib's, about cancelled tasks.
                results.close()
    for task in map(tasks.__getitem__, sorted(local)):
        yield task, summarise(task.trial, task.truth, *task.trial.here())


def _default_jobs() -> int | None:
    """Leave the number to ``joblib.parallel_config`` if that is in use."""
    is_configured = joblib.parallel.get_active_backend()[1] is not None
    return None if is_configured else min(default_threads(), _MOST_JOBS_BY_DEFAULT)


def _row(index: int, trial: Trial, truth: Ints | None, workers: Workers) -> tuple[int, Row | None]:
    """Run and score a trial, wherever joblib put it. No row means that it must run at home."""
    try:
        return index, summarise(trial, truth, *trial.in_child(workers))
    except LoadError:
        return index, None
