"""Pictures for people: Matplotlib figures and interactive pages."""
