"""Makes a site of pages that are written to be read as plain files."""

import re
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert

from eigenflow.version import VERSION

project = html_title = "eigenflow"
release = VERSION
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

html_theme = "furo"
html_show_copyright = False
html_math_renderer = "mathml"

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

smartquotes = False  # which would turn --json into a dash
default_role = "py:obj"
autodoc_default_options = {
    "members": True,
    "inherited-members": "BaseException,BaseEstimator,TransformerMixin,_SetOutputMixin,tuple",
    "exclude-members": "get_metadata_routing",
    "member-order": "bysource",
}
autodoc_typehints = "none"
napoleon_custom_sections = [("Attributes", "params_style")]
toc_object_entries_show_parents = "hide"


def begin_with_readme(app, name, source):
    def from_docs(link):
        return link[0].removeprefix("docs/") if link[0].startswith("docs/") else f"../{link[0]}"

    if name == "index":
        readme = (Path(app.srcdir).parent / "README.md").read_text(encoding="utf-8")
        source[0] = re.sub(r"(?<=\]\()(?!\w+:|#)[^)]+", from_docs, readme) + "\n" + source[0]


def write_formula(writer, formula):
    """Browsers draw MathML themselves, so formulas need no script and no network."""
    display = "block" if isinstance(formula, nodes.math_block) else "inline"
    writer.body.append(convert(formula.astext(), display=display))
    raise nodes.SkipNode


def setup(app):
    app.connect("source-read", begin_with_readme)
    app.add_html_math_renderer("mathml", (write_formula, None), (write_formula, None))
