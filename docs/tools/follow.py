"""Follow the guides and draw the figures: python docs/tools/follow.py [--redraw] [PAGE...]

With no page, it takes the guides and every page that has a figure. Those on real records need
SEAWAY_DATA.
"""

import argparse
import contextlib
import os
import shutil
import sys
import tempfile
import traceback
import warnings
from pathlib import Path

import matplotlib.style
from examples import DOCS, GUIDES, PAGES, Reader, steps, write_demo_record

import seaway
from seaway.report.palette import STYLE


def follow(page, scratch, figures):
    """Whether the examples of a page do what it says."""
    if any(step["records"] for step in steps(page)) and "SEAWAY_DATA" not in os.environ:
        print(f"skipped {page.name}: it needs real records in the folder SEAWAY_DATA")
        return not os.environ.get("SEAWAY_NO_SKIPS")
    folder = Path(tempfile.mkdtemp(dir=scratch))
    shutil.copytree(scratch / "demo", folder / "seaway-out")
    style = {**STYLE, "figure.figsize": (6.5, 3.8), "text.parse_math": True}
    try:
        with contextlib.chdir(folder), matplotlib.style.context(style):
            Reader(page, figures).follow()
    except Exception:
        print(f"FAILED {page.name}\n{traceback.format_exc()}", flush=True)
        return False
    print(f"followed {page.name}", flush=True)
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", type=Path, metavar="PAGE")
    parser.add_argument("--redraw", action="store_true", help="replace the files in docs/figures")
    arguments = parser.parse_args()
    pages = [page.resolve() for page in arguments.pages]
    pages = pages or [page for page in PAGES if page in GUIDES or any(step["figure"] for step in steps(page))]
    if "SEAWAY_DATA" in os.environ:
        os.environ["SEAWAY_DATA"] = os.path.abspath(os.environ["SEAWAY_DATA"])
    warnings.simplefilter("ignore", seaway.SeawayWarning)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        write_demo_record(scratch / "demo")
        passed = [follow(page, scratch, DOCS / "figures" if arguments.redraw else scratch) for page in pages]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
