"""Sphinx settings. Build with ``sphinx-build -W docs docs/_build``; it needs no network."""

from importlib.metadata import version as installed_version

project = "forcecd"
release = installed_version("nx-forcecd")

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3

autodoc_member_order = "bysource"
# The docstrings give the types in the user's words, where annotations would show private aliases.
autodoc_typehints = "none"
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False

html_theme = "furo"
html_show_copyright = False
