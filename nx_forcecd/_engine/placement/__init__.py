"""Pictures: positions in two or three dimensions that show a partition."""
