"""Build the manual's site in build/manual: python docs/tools/build.py

The pages are plain Markdown. A copy of them gets what only a site needs: the navigation, which follows
the lists of index.md, the details of the reference, and a page for each source file that is linked to.
"""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main

ROOT = Path(__file__).resolve().parents[2]
DOCS, SITE = ROOT / "docs", ROOT / "build/manual"
sys.path.append(str(ROOT / "tests/promise"))

from details import details  # noqa: E402
from pages import pages  # noqa: E402

_LINK = re.compile(r"(?<=\]\()(?!https?:)([^)#\s]+)(#[^)\s]*)?(?=\))")
_LANGUAGES = {".py": "python", ".toml": "toml"}


def toctree(entries, caption=""):
    """A part of the sidebar."""
    options = [":hidden:", *([f":caption: {caption}"] if caption else [])]
    return "\n".join(["", "```{toctree}", *options, "", *entries, "```", ""])


def navigation(index):
    """A part of the sidebar for each section of the front page, with the pages of its list."""
    for section in index.split("\n## ")[1:]:
        links = re.findall(r"^- \[([^\]]+)\]\(([\w/-]+)\.md\)", section, re.M)
        if links:
            yield toctree([f"{title} <{name}>" for title, name in links], section.partition("\n")[0])


def listing(path):
    """A page that shows a source file, or those of a folder."""
    files = sorted(file for file in [path, *path.rglob("*")] if file.suffix in _LANGUAGES)
    pieces = ["---\norphan: true\nnosearch: true\n---", f"# {path.relative_to(ROOT).as_posix()}"]
    for file in files:
        if path.is_dir():
            pieces.append(f"## `{file.relative_to(path).as_posix()}`")
        pieces.append(f"````{_LANGUAGES[file.suffix]}\n{file.read_text('utf-8')}````")
    return "\n\n".join(pieces)


def relinked(name, text, listings):
    """A page whose links stay within the site. The listings that it needs are added to `listings`."""
    folder = (DOCS / name).parent

    def within(link):
        target = (folder / link[1]).resolve()
        if target == ROOT / "README.md":
            page = "first-study.md"
        elif target.exists() and (target.is_dir() or target.suffix in _LANGUAGES):
            page = f"files/{'-'.join(target.relative_to(ROOT).parts)}.md"
            listings[page] = listing(target)
        else:
            return link[0]
        return Path(os.path.relpath(DOCS / page, folder)).as_posix()

    return _LINK.sub(within, text)


def sources():
    """The text of every page of the site, by its path."""
    listings = {}
    texts = {page.relative_to(DOCS).as_posix(): page.read_text("utf-8") for page in DOCS.rglob("*.md")}
    texts = {name: relinked(name, text, listings) for name, text in texts.items()}
    texts |= pages(linked=True) | details()
    texts["index.md"] += "".join(navigation(texts["index.md"]))
    for part in ("reference", "catalogue"):
        below = sorted(Path(name).stem for name in texts if name.startswith(f"{part}/"))
        texts[f"{part}.md"] += toctree([f"{name} <{part}/{name}>" for name in below])
    texts["options.md"] += toctree(["commands"])
    return texts | listings


def main():
    shutil.rmtree(SITE, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(DOCS, Path(scratch, "docs"), ignore=shutil.ignore_patterns("tools")))
        for name, text in sources().items():
            (copy / name).parent.mkdir(exist_ok=True)
            (copy / name).write_text(text, encoding="utf-8")
        folders = [
            str(copy),
            str(SITE),
            "--conf-dir",
            str(DOCS / "tools"),
            "--doctree-dir",
            f"{scratch}/trees",
        ]
        status = build_main([*folders, "--fail-on-warning", "--nitpicky", "--quiet"])
    print("The site has the faults above." if status else f"Open {SITE / 'index.html'}")
    sys.exit(status)


if __name__ == "__main__":
    main()
