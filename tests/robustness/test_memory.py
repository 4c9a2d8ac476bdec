"""Refusals past the limits of size, memory caps and leaks."""

import ctypes
import gc
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from public_calls import CALLS
from scipy import sparse

import nx_forcecd as fcd


def path(n):
    return sparse.eye_array(n, k=1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fcd.detect(sparse.coo_array((10**9 + 1,) * 2)), "limit is 1,000,000,000"),
        (lambda: fcd.detect(path(3), dim=257), "from 1 to 256"),
        (lambda: fcd.energy_layout(path(3), dim=10**9), "from 1 to 256"),
        (lambda: fcd.detect(path(3), model=(11, -1)), "from -10 to 10"),
        (lambda: fcd.detect(path(3), n_jobs=257), "to 256"),
        (lambda: fcd.energy(path(100_001), np.zeros((100_001, 1))), "100,000"),
        (lambda: fcd.detect(path(250_001), clustering="dbscan"), "250,000"),
        (lambda: fcd.community_layout(path(2), [[{0, 1}]] * 1001, "regions"), "limit is 1,000"),
    ],
    ids=["nodes", "dim", "layout dim", "exponent", "threads", "energy", "dbscan", "levels"],
)
def test_past_a_limit_the_refusal_names_it(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("clustering", "n", "k"), [("kmeans", 200_000, 150_000), ("centroid", 4000, 2000)]
)
def test_too_many_clusters_are_refused_before_the_layout(clustering, n, k):
    steps = []
    with pytest.raises(ValueError, match="Use clustering='tree'"):
        fcd.detect(path(n), clustering=clustering, k=k, progress=steps.append)
    assert not steps


@pytest.mark.skipif(sys.platform != "linux", reason="needs an enforced RLIMIT_AS")
@pytest.mark.skipif("FORCECD_SANITIZE" in os.environ, reason="the sanitizer needs address space")
def test_a_memory_cap_gives_a_result_or_memory_error():
    script = Path(__file__).parents[1] / "under_memory_caps.py"
    lines = subprocess.check_output([sys.executable, script], text=True, timeout=900).splitlines()
    outcomes = dict(line.split(": ") for line in lines)
    assert outcomes == dict.fromkeys(outcomes, "MemoryError, result")
    assert len(outcomes) > 1


class MallocInfo(ctypes.Structure):
    _fields_ = [("counts", ctypes.c_size_t * 10)]


def heap_bytes():
    """Return what C and C++ have allocated, or 0 where the C library does not tell."""
    report = sys.platform == "linux" and getattr(ctypes.CDLL(None), "mallinfo2", None)
    if not report:
        return 0
    report.restype = MallocInfo
    counts = report().counts
    return counts[4] + counts[7]  # Mapped blocks, and the blocks in use in arenas.


@pytest.mark.skipif("FORCECD_SANITIZE" in os.environ, reason="the sanitizer replaces the heap")
def test_a_thousand_calls_leak_nothing():
    G = nx.barbell_graph(3, 0)
    quick = ["detect-ell", "detect-by-pam", "backend-levels", "igraph-dendrogram"]

    def in_use_after(calls):
        for name in calls:
            CALLS[name](G)
        gc.collect()
        return np.array([sys.getallocatedblocks(), heap_bytes()])

    warm = in_use_after(list(CALLS) + quick * 20)
    objects, heap = in_use_after(list(CALLS) * 2 + quick * 230) - warm
    assert objects < 500
    assert heap < 200_000
