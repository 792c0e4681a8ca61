"""Pin what is new in the public surface, and write the reference pages: python tests/promise/update.py."""

import json
import sys

from pages import pages
from surface import ROOT, broken_promises, surface

if broken := broken_promises(current := surface()):
    sys.exit("\n".join(["Programs that were written for a release would break:", *broken]))
lines = (f"{json.dumps(name)}: {json.dumps(arguments)}" for name, arguments in sorted(current.items()))
(ROOT / "tests/promise/surface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
for name, text in pages().items():
    (ROOT / "docs" / name).parent.mkdir(exist_ok=True)
    (ROOT / "docs" / name).write_text(text, encoding="utf-8")
