import pickle
from pathlib import Path

import networkx as nx
import numpy as np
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


def test_a_result_opens_from_buffers_at_odd_addresses():
    """Dask and other users of pickle's protocol 5 hand arrays over like that."""
    result, buffers = fcd.detect(nx.les_miserables_graph(), seed=1), []
    data = pickle.dumps(result, 5, buffer_callback=buffers.append)
    shifted = [memoryview(bytearray(b"\0" + bytes(buffer.raw())))[1:] for buffer in buffers]
    copy = pickle.loads(data, buffers=shifted)
    found = copy._found
    arrays = [part for part in found.graph.parts() if isinstance(part, np.ndarray)]
    assert all(array.flags.aligned for array in (*arrays, found.rows, found.labels))
    assert (copy.levels, copy.confidence) == (result.levels, result.confidence)


@pytest.mark.parametrize("style", ["comc", "regions"])
def test_a_layout_pickles_with_its_regions(style):
    layout = fcd.community_layout(nx.barbell_graph(4, 0), [range(4), range(4, 8)], style, seed=1)
    copy = pickle.loads(pickle.dumps(layout))
    assert copy.regions == layout.regions
    assert np.array_equal(list(copy.values()), list(layout.values()))
