"""Sphinx settings for the manual. The site loads nothing from the network."""

from jupyter_client import KernelManager

import arithsum

project = "arithsum"
release = arithsum.__version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
]
myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
# Unless it is given keys, a recent kernel warns that its messages are not encrypted.
if hasattr(KernelManager, "transport_encryption"):
    KernelManager.transport_encryption.default_value = "auto"

default_role = "literal"
autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "arithsum"
html_show_copyright = False
html_static_path = ["static"]
html_css_files = ["manual.css"]


def skip_tuple_fields(app, what, name, member, skip, options):
    """A named tuple lists its fields under Attributes."""
    return skip or (member.__doc__ or "").startswith("Alias for field number")


def setup(app):
    app.connect("autodoc-skip-member", skip_tuple_fields)
