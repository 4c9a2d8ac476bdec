"""Our methods beside the usual ones, on the same graph."""
