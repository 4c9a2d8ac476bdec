"""The NetworkX backend."""

interface = object()
