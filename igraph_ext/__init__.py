"""forcecd for igraph, with igraph's own result types and conventions."""

from ._communities import (
    community_blackhole,
    community_dendrogram,
    community_ell,
    community_nll,
)
from ._install import install
from ._layouts import layout_communities, layout_energy

__all__ = [
    "community_blackhole",
    "community_dendrogram",
    "community_ell",
    "community_nll",
    "install",
    "layout_communities",
    "layout_energy",
]
