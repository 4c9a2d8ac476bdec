"""The NetworkX backend. ``interface`` is what the dispatcher loads."""
