"""Run commands in forked children with ever more address space, and print what became of each."""

import io
from contextlib import redirect_stderr, redirect_stdout
from functools import partial

import joblib  # noqa: F401  Only a large graph loads it.
import networkx as nx
from scipy.io import mmwrite
from under_memory_caps import A, outcome

from nx_forcecd._cli import main

COMMANDS = [
    "detect {}.gml",
    "detect {}.net -o out.csv",
    "detect {}.graphml -o out.gexf",
    "draw {}.txt.gz -o out.png",
    "draw {}.mtx -o out.html",
    "compare {}.mtx --methods leiden --seeds 1 --n-jobs 2",
]


def save(G, stem):
    nx.write_gml(G, f"{stem}.gml")
    nx.write_pajek(G, f"{stem}.net")
    nx.write_graphml(G, f"{stem}.graphml")
    nx.write_weighted_edgelist(G, f"{stem}.txt.gz")
    mmwrite(f"{stem}.mtx", nx.to_scipy_sparse_array(G))


def run(command):
    said = io.StringIO()
    with redirect_stdout(io.StringIO()), redirect_stderr(said):
        status = main([*command.split(), "-q"])
    if (status, said.getvalue()) == (
        1,
        "forcecd: error: There is not enough memory for this graph.\n",
    ):
        raise MemoryError
    assert status == 0, said.getvalue()


if __name__ == "__main__":
    save(nx.karate_club_graph(), "small")
    # In a child, since memory that this process has freed would be room that no cap takes away.
    assert outcome(lambda: save(nx.from_scipy_sparse_array(A), "large"), 2**32) == "result"
    for command in COMMANDS:
        run(command.format("small"))  # Loads the libraries, which raise ImportError without room.
        call = partial(run, command.format("large"))
        found = {outcome(call, room) for room in (0, 2**21, 2**23, 2**32)}
        print(f"{command}: {', '.join(sorted(found))}", flush=True)
