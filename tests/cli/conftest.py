from pathlib import Path
from typing import NamedTuple

import networkx as nx
import pytest

from nx_forcecd._cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def forcecd(tmp_path, monkeypatch, capsys):
    """Run the command in a folder that holds ring.txt: 6 cliques of 5 nodes."""
    monkeypatch.chdir(tmp_path)
    Path("ring.txt").write_text("".join(f"{u} {v}\n" for u, v in nx.ring_of_cliques(6, 5).edges))

    def forcecd(words, *more):
        try:
            status = main([*words.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return Done(status, *capsys.readouterr())

    return forcecd
