"""From positions to communities."""
