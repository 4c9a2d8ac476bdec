"""What NetworkX learns of the backend on every import."""


def get_info() -> dict[str, object]:
    """Describe the backend."""
    return {"backend_name": "forcecd", "functions": {}}
