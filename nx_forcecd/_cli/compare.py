"""``forcecd compare``."""

import os
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import pandas as pd

from .._compare.chart import chart_size, plot_comparison
from .._compare.run import compare
from .._files.atomic import replacing
from .._files.graph_file import GraphFile
from .._files.truth import read_truth
from .draw import save_figure
from .steps import PICTURES, load, output_kind, reading
from .streams import emit, tell

_SHOWN = {
    "time": "{:.3f}",
    "communities": "{:.1f}",
    "modularity": "{:.3f}",
    "nmi": "{:.3f}",
    "ami": "{:.3f}",
    "ari": "{:.3f}",
    "agreement": "{:.3f}",
    "rank_sum": "{:.0f}",
}


def run(args: Namespace) -> None:
    """Print the main columns of the table, and write all of it or its chart if asked."""
    if args.output not in (None, "-"):
        output_kind(args.output, [".csv"], args.file, args.truth)
    if args.chart is not None:
        output_kind(args.chart, PICTURES, args.file, args.truth)
    source, host = load(args)
    table = compare(
        host,
        _truth(source, args),
        args.methods,
        seeds=range(args.seed, args.seed + args.seeds),
        n_jobs=args.n_jobs,
        progress=not args.quiet,
        **({} if args.timeout is None else {"timeout": args.timeout}),
    )
    emit([table.to_csv(lineterminator="\n")] if args.output == "-" else _aligned(table))
    if args.output not in (None, "-"):
        with replacing(args.output) as path:
            table.to_csv(path, lineterminator="\n")
        tell(f"Wrote {args.output}.", quiet=args.quiet)
    if args.chart is not None:
        from matplotlib.figure import Figure

        figure = Figure(figsize=chart_size(table), layout="constrained")
        save_figure(plot_comparison(table, figure=figure), args.chart)
        tell(f"Wrote {args.chart}.", quiet=args.quiet)


def _truth(source: GraphFile, args: Namespace) -> Any:
    if args.truth is None:
        return None
    if args.truth in source.attributes:
        values = source.attributes[args.truth]
        return [None if value == "-1" else value for value in values]
    if not os.path.exists(args.truth):
        listed = ", ".join(map(repr, source.attributes)) or "none"
        raise ValueError(
            f"--truth {args.truth} is neither a file nor a node attribute. The graph has {listed}."
        )
    with reading(args.truth, args) as notes:
        return read_truth(args.truth, source.names, notes)


def _aligned(table: pd.DataFrame) -> Iterator[str]:
    """Yield the lines of a table for the eye. A note stands in place of missing numbers."""
    columns = [column for column in _SHOWN if column in table]
    widths = [max(len(column), 7) for column in columns]
    first = max(map(len, [*table.index, "method"]))
    yield "  ".join(["method".ljust(first), *map(str.rjust, columns, widths)]) + "\n"
    for method, row in table.iterrows():
        cells = ["-" if pd.isna(row[c]) else _SHOWN[c].format(row[c]) for c in columns]
        numbers = map(str.rjust, cells, widths) if row["runs"] else []
        yield "  ".join([method.ljust(first), *numbers, row["note"]]).rstrip() + "\n"
