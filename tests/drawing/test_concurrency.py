"""Drawing under Ctrl-C, in several threads and in forked children."""

import io
import multiprocessing
import os
import pickle
import signal
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import networkx as nx
import pandas as pd
import pytest
from layout_checks import STYLES
from matplotlib.figure import Figure

import nx_forcecd as fcd

needs_unix = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and interval timers")

G = nx.ring_of_cliques(12, 5)
TABLE = pd.DataFrame({"time": [0.5, 20.0], "ami": [0.9, 0.4]}, index=["ell", "leiden"])


def pixels(figure):
    raw = io.BytesIO()
    figure.savefig(raw, format="raw", dpi=30)
    return raw.getvalue()


def drawings(result, folder, style):
    path = folder / f"{style}.html"
    fcd.write_html(G, result, path, style=style)
    ax = fcd.draw(G, result, style, Figure().add_subplot())
    return path.read_bytes(), ax.figure, fcd.plot_comparison(TABLE, figure=Figure())


@pytest.mark.parametrize(
    "pool",
    [
        pytest.param(lambda: ThreadPoolExecutor(4), id="threads"),
        pytest.param(
            lambda: multiprocessing.get_context("fork").Pool(2), id="forks", marks=needs_unix
        ),
    ],
)
def test_drawings_made_side_by_side_are_those_made_alone(pool, tmp_path):
    def seen(each):
        return [(page, pixels(picture), pixels(chart)) for page, picture, chart in each]

    styles, result = [None, *STYLES], fcd.detect(G, seed=1)
    fresh = pickle.loads(pickle.dumps(result))
    alone = seen(map(partial(drawings, result, tmp_path), styles))
    with pool() as workers:
        assert seen(workers.map(partial(drawings, fresh, tmp_path), styles)) == alone


@needs_unix
@pytest.mark.parametrize("style", [None, *STYLES])
def test_ctrl_c_leaves_the_old_page_and_the_next_call_works(style, tmp_path):
    path = tmp_path / "page.html"
    path.write_text("old")
    large, halves = nx.path_graph(20_000), [range(10_000), range(10_000, 20_000)]
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        for call in (
            partial(fcd.write_html, large, halves, path),
            partial(fcd.draw, large, halves, ax=Figure().add_subplot()),
        ):
            with pytest.raises(KeyboardInterrupt):  # noqa: PT012
                signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
                while True:  # However fast the machine is, the signal comes inside a call.
                    call(style=style)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    (only,) = tmp_path.iterdir()
    assert only.read_text("utf-8").endswith(("old", "</html>\n"))
    fcd.write_html(G, [list(G)], path, style=style)
    assert '"edgeCount":132' in path.read_text("utf-8")
