"""forcecd for igraph."""
