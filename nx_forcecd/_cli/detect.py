"""``forcecd detect``."""

from argparse import Namespace

import numpy as np

from .._files.atomic import replacing
from .._files.write_csv import membership_lines
from .steps import find_communities, load, output_kind
from .streams import emit, tell


def run(args: Namespace) -> None:
    """Write each node's community, in the order in which the file names the nodes."""
    to_stdout = args.output in (None, "-")
    kinds = (".csv", ".graphml", ".gexf")
    kind = ".csv" if to_stdout else output_kind(args.output, kinds, args.file)
    if kind != ".csv":
        _write_graph(args, kind)
    else:
        source, host = load(args)
        labels = find_communities(source, host, args).membership.values()
        lines = membership_lines(source.names, labels, raw=args.raw_names)
        if to_stdout:
            emit(lines)
            return
        with replacing(args.output) as path, path.open("w", encoding="utf-8", newline="") as file:
            file.writelines(lines)
    tell(f"Wrote {args.output}.", quiet=args.quiet)


def _write_graph(args: Namespace, kind: str) -> None:
    # These import NetworkX and SciPy, which CSV does without.
    from .._drawing.colours import PALETTE, adjacent_pairs, colour_communities
    from .._files.write_graph import Picture, check_writable_as_xml, write_gexf, write_graphml

    if args.raw_names:
        raise ValueError(f"--raw-names is for CSV. In {kind} files, names are always raw.")
    source, host = load(args)
    check_writable_as_xml(source)
    result = find_communities(source, host, args)
    labels = np.fromiter(result.membership.values(), dtype=np.int32)
    positions = np.reshape(list(result.layout().values()), (-1, 2))
    adjacent = adjacent_pairs(host.to_engine_order(positions))
    chosen = colour_communities(host.graph, host.to_engine_order(labels), adjacent)
    picture = Picture(labels, positions, [PALETTE[index] for index in chosen])
    with replacing(args.output) as path:
        (write_gexf if kind == ".gexf" else write_graphml)(path, source, picture)
