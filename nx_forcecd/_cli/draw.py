"""``forcecd draw``."""

from argparse import Namespace
from typing import Any

from .._drawing.figure import draw
from .._drawing.page import write_html
from .._files.atomic import replacing
from .._result import Result
from .steps import PICTURES, find_communities, load, output_kind
from .streams import tell


def run(args: Namespace) -> None:
    """Write a picture or a page of the communities."""
    output_kind(args.output, (*PICTURES, ".html", ".htm"), args.file)
    source, host = load(args)
    save_drawing(host, find_communities(source, host, args), args.output, args.style)
    tell(f"Wrote {args.output}.", quiet=args.quiet)


def save_drawing(G: Any, result: Result, path: str, style: str | None = None) -> None:
    """Write the kind of drawing that the suffix asks for."""
    if not path.lower().endswith(PICTURES):
        write_html(G, result, path, style=style)
        return
    from matplotlib.figure import Figure  # Without pyplot, no display is ever looked for.

    figure = Figure(figsize=(10, 10))
    draw(G, result, style=style, ax=figure.add_subplot())
    save_figure(figure, path)


def save_figure(figure: Any, path: str) -> None:
    """Write a Matplotlib figure."""
    with replacing(path) as temporary:
        figure.savefig(temporary, dpi=160, bbox_inches="tight")
