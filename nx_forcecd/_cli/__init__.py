"""The ``forcecd`` command."""

import argparse
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = argparse.ArgumentParser(prog="forcecd", description="Find communities by layout.")
    commands = parser.add_subparsers(required=True, dest="command")
    commands.add_parser("demo", help="find the communities of Les Miserables")
    parser.parse_args(argv)

    import networkx as nx

    from .. import detect

    for number, community in enumerate(detect(nx.les_miserables_graph(), seed=1).communities):
        print(f"{number}: {', '.join(sorted(map(str, community)))}")
    return 0
