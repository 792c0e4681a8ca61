"""A Sphinx extension: a name of seaway's that a page writes as code becomes a link to its description."""

import functools
import re

from docutils import nodes
from sphinx.util.nodes import make_refnode
from surface import builtins


@functools.cache
def _places(python):
    """The page and anchor of each name that can mean one thing only. A plain word could mean anything."""
    named = [
        (entry.name, (f"catalogue/{entry.kind}", nodes.make_id(entry.name)))
        for entry in builtins()
        if re.search(r"[-\d]", entry.name)
    ]
    for full, entry in python.objects.items():
        spellings = {full, full.removeprefix("seaway."), ".".join(full.split(".")[-2:])}
        if entry.objtype in ("class", "function"):
            spellings.add(full.rpartition(".")[2])
        place = (entry.docname, entry.node_id)
        named += [(name, place) for name in spellings if re.search(r"[._A-Z]", name)]
    places = {}
    for name, place in named:
        places.setdefault(name, set()).add(place)
    return {name: found.pop() for name, found in places.items() if len(found) == 1}


def _link(app, tree, page):
    places = _places(app.env.get_domain("py"))
    for code in list(tree.findall(nodes.literal)):
        place = places.get(code.astext())
        if place and isinstance(code.parent, nodes.paragraph):
            code.replace_self(make_refnode(app.builder, page, *place, code.deepcopy()))


def setup(app):
    app.connect("doctree-resolved", _link)
