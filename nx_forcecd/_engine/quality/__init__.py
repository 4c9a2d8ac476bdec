"""How good a partition or a layout is."""
