import pickle
from pathlib import Path

import networkx as nx
import pytest

import nx_forcecd as fcd


def test_a_result_stored_in_format_1_opens_whole():
    """The file is the result on ``nx.les_miserables_graph()`` with k=3. Never regenerate it."""
    G = nx.les_miserables_graph()
    result = pickle.loads((Path(__file__).parent / "result-format-1.pickle").read_bytes())
    assert len(result.communities) == 3
    assert nx.community.is_partition(G, result.communities)
    assert result.membership["Marius"] != result.membership["Fantine"]
    assert result.embedding.shape == (77, 16)
    assert result.cut(3) == result.communities
    assert result.layout().keys() == result.confidence.keys() == set(G)
    assert len(fcd.detect(G, init=result, k=3).communities) == 3


def test_a_newer_format_is_refused():
    state = fcd.detect(nx.path_graph(3)).__getstate__() | {"version": 99}
    with pytest.raises(ValueError, match="upgrade"):
        fcd.Result.__new__(fcd.Result).__setstate__(state)
