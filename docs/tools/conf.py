"""Sphinx's settings. build.py, beside this file, is the command."""

from importlib import metadata

from docutils import nodes
from math_core import LatexError, LatexToMathML
from pygments.lexers import TextLexer
from sphinx.util import logging

project = "seaway"
release = metadata.version(project)
extensions = ["myst_parser", "sphinx_copybutton", "mentions"]
highlight_language = "text"
smartquotes = False  # They would turn the hyphens of flags into dashes.
toc_object_entries_show_parents = "hide"

myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 4

html_theme = "furo"
html_title = project
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_math_renderer = "mathml"
html_copy_source = html_show_copyright = html_show_sphinx = False
html_show_search_summary = False  # A browser does not let a page on disk fetch the others.
html_theme_options = {
    "top_of_page_buttons": [],
    "light_css_variables": {f"color-brand-{part}": "#00619a" for part in ("primary", "content", "visited")},
    "dark_css_variables": {f"color-brand-{part}": "#6cbcec" for part in ("primary", "content", "visited")},
}
copybutton_selector = "div:not(.highlight-output) > div.highlight > pre"
copybutton_exclude = ".gp, .go"


def typeset(translator, node):
    """Write an equation as MathML, which a browser sets with no script and no network."""
    is_block = isinstance(node, nodes.math_block)
    try:
        markup = LatexToMathML().convert_with_local_state(node.astext(), displaystyle=is_block)
    except LatexError as error:
        logging.getLogger(__name__).warning("%s", error, location=node)
    else:
        translator.body.append(f'<div class="equation">{markup}</div>' if is_block else markup)
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (typeset, None), (typeset, None))
    app.add_lexer("output", TextLexer)
