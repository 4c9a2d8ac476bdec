"""The chart of a comparison."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._drawing.text import AS_TYPED, printable
from .methods import is_preset

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PANELS = {
    "ami": ("Accuracy (AMI)", "higher is better", "{:.2f}"),
    "modularity": ("Modularity", "higher is denser", "{:.2f}"),
    "rank_sum": ("Rank sum", "lower is better", "{:.0f}"),
    "agreement": ("Agreement of seeds", "higher is steadier", "{:.2f}"),
    "communities": ("Communities", "log scale", "{:,.0f}"),
    "time": ("Seconds", "log scale", "{:.2g}"),
}
_LOGARITHMIC = ("communities", "time")
_LONGEST_NAME = 60
_OURS, _OTHERS, _FAINT = "#0072b2", "#9aa3ab", "#666666"


def plot_comparison(table: pd.DataFrame, *, figure: "Figure | None" = None) -> "Figure":
    """Draw the main columns of a comparison side by side. It needs Matplotlib.

    Parameters
    ----------
    table : pandas.DataFrame
        From :func:`compare`. Rows are drawn in its order, so sort or filter it first.
    figure : matplotlib.figure.Figure, optional
        An empty figure to draw in. By default pyplot makes one of a fitting size.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import networkx as nx, nx_forcecd as fcd
    >>> from matplotlib.figure import Figure
    >>> table = fcd.compare(nx.karate_club_graph(), "club", ["ell", "leiden"])
    >>> figure = fcd.plot_comparison(table, figure=Figure())
    >>> figure.axes[0].get_title(loc="left")
    'Accuracy (AMI)'
    """
    columns = _columns(table)
    try:
        from matplotlib.figure import FigureBase
    except ImportError as error:
        raise ImportError("plot_comparison needs Matplotlib: pip install matplotlib") from error
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=chart_size(table), layout="constrained")
    elif not isinstance(figure, FigureBase):
        raise TypeError(f"figure must be a Matplotlib figure, not {figure!r}.")

    axes = figure.subplots(1, len(columns), sharey=True, squeeze=False)[0]
    keys = [key if isinstance(key, tuple) else (key,) for key in table.index]
    colours = np.array([_OURS if is_preset(key[-1]) else _OTHERS for key in keys])
    for ax, column in zip(axes, columns, strict=True):
        _draw_panel(ax, column, table[column].to_numpy(dtype=float), colours)
    names = [printable(": ".join(map(str, key)), _LONGEST_NAME) for key in keys]
    axes[0].set_yticks(range(len(table)), names, **AS_TYPED)
    axes[0].set_ylim(len(table) - 0.5, -0.5)
    for row in np.flatnonzero(table[columns].isna().all(axis=1)) if "note" in table else []:
        note = printable(str(table["note"].iloc[row]), 20 * len(columns))
        place = {"transform": axes[0].get_yaxis_transform(), "va": "center", "in_layout": False}
        axes[0].text(0.02, row, note, color=_FAINT, style="italic", **AS_TYPED, **place)
    return figure


def chart_size(table: pd.DataFrame) -> tuple[float, float]:
    """Return the inches that a table's chart needs."""
    return 1.8 + 1.8 * len(_columns(table)), 1.0 + 0.3 * len(table)


def _columns(table: pd.DataFrame) -> list[str]:
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"Expected the table from compare, not {type(table).__name__}.")
    columns = [column for column in _PANELS if column in table]
    if not columns or table.empty:
        raise ValueError(f"The table needs a row, and one of the columns {', '.join(_PANELS)}.")
    return columns


def _draw_panel(ax: Any, column: str, values: Any, colours: Any) -> None:
    title, reading, form = _PANELS[column]
    is_log = column in _LOGARITHMIC
    rows = np.flatnonzero(values > 0 if is_log else np.isfinite(values))
    values = values[rows]
    if is_log:  # Dots, since a bar's length means nothing without a zero.
        ax.set_xscale("log")
        ax.scatter(values, rows, color=colours[rows].tolist() or None)
        low, high = (values.min() / 1.5, values.max() * 1.5) if len(rows) else (1, 10)
        ax.set_xlim(low, high * (high / low) ** 0.5)
    else:
        ax.barh(rows, values, height=0.62, color=colours[rows].tolist() or None)
        ax.set_xlim(values.min(initial=0), 1.3 * values.max(initial=0.01))
    for row, value in zip(rows, values, strict=True):
        text = f"{value:,.0f}" if value >= 100 else form.format(value)
        offset = {"xytext": (6, 0), "textcoords": "offset points"}
        ax.annotate(text, (max(value, 0), row), va="center", fontsize=9, **offset)
    ax.set_title(title, loc="left", fontsize=10, fontweight="bold")
    ax.set_xlabel(reading, loc="left", fontsize=9, color=_FAINT)
    ax.set_frame_on(False)
    ax.tick_params(which="both", left=False, bottom=False, labelbottom=False)
