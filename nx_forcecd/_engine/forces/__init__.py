"""Force models, repulsion schemes and the solvers that settle a layout."""
