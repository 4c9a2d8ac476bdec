"""Arrays in, arrays out. Nothing here imports NetworkX or igraph."""
