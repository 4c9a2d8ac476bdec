"""Add our functions to ``igraph.Graph``."""

import igraph as ig


def install() -> None:
    """Add every function of this package to ``igraph.Graph`` as a method.

    Examples
    --------
    >>> import igraph as ig, igraph_ext
    >>> igraph_ext.install()
    >>> ig.Graph.Full(5).community_ell().membership
    [0, 0, 0, 0, 0]
    """
    import igraph_ext

    for name in set(igraph_ext.__all__) - {"install"}:
        setattr(ig.Graph, name, getattr(igraph_ext, name))
