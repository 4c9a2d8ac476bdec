import io
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import nx_forcecd as fcd

Figure = pytest.importorskip("matplotlib.figure").Figure

TABLE = pd.DataFrame(
    {
        "time": [0.5, 20.0, np.nan],
        "modularity": [0.4, -0.1, np.nan],
        "note": ["", "", r"failed: $\oops$"],
    },
    index=["ell", r"$\mine$", "spinglass"],
)


def test_the_chart_shows_values_names_and_reasons():
    figure = fcd.plot_comparison(TABLE, figure=Figure())
    figure.savefig(io.BytesIO())
    modularity, time = figure.axes
    assert [bar.get_width() for bar in modularity.patches] == [0.4, -0.1]
    assert time.collections[0].get_offsets()[:, 0].tolist() == [0.5, 20.0]
    assert [label.get_text() for label in modularity.get_yticklabels()] == list(TABLE.index)
    assert [text.get_text() for text in modularity.texts] == ["0.40", "-0.10", r"failed: $\oops$"]


def test_several_graphs_with_nothing_finished():
    table = pd.concat({"a": TABLE[2:], "b": TABLE[2:]})
    figure = fcd.plot_comparison(table, figure=Figure())
    figure.savefig(io.BytesIO())
    assert figure.axes[0].get_yticklabels()[1].get_text() == "b: spinglass"


def test_control_characters_leave_an_svg_readable():
    table = TABLE.set_axis(["a\x1b[0m", "<b>\n", "n" * 999])
    figure, svg = fcd.plot_comparison(table, figure=Figure()), io.BytesIO()
    figure.savefig(svg, format="svg")
    assert ElementTree.fromstring(svg.getvalue()).tag.endswith("svg")
    names = [label.get_text() for label in figure.axes[0].get_yticklabels()]
    assert names == [r"a\x1b[0m", r"<b>\n", "n" * 59 + "…"]


def test_another_table_is_refused():
    with pytest.raises(ValueError, match="needs a row, and one of the columns"):
        fcd.plot_comparison(TABLE[["note"]])
    with pytest.raises(TypeError, match="figure must be"):
        fcd.plot_comparison(TABLE, figure=Figure().add_subplot())
