"""Runs the examples of a page as a reader would, and takes its figures from them.

docs/contributing.md describes what a page may hold.
"""

import base64
import html
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType

import seaway
from seaway.study.demo import demo_study

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
GUIDES = sorted(DOCS.glob("guides/*.md"))
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md")), *GUIDES]
FIGURE_PIXELS = 900

_STEP = re.compile(
    r"^```(?P<language>python|toml|sh|output)\n(?P<code>.*?)^```"
    r"|^<!-- records: (?P<records>[^\n]*) -->"
    r"|^(?:<!-- report: (?P<caption>[^\n]*) -->\n)?!\[[^\]]*\]\((?:\.\./)?figures/(?P<figure>[\w-]+\.png)\)",
    re.M | re.S,
)


def steps(page):
    """The blocks, records and figures of a page, in order."""
    return list(_STEP.finditer(page.read_text(encoding="utf-8")))


def write_demo_record(folder):
    """The examples read the demo's record alone, so one small table will do."""
    study = {"data": demo_study()["data"], "statistics": {"variables": ["hs"], "scatter": []}}
    seaway.run(study, out=folder, report=False)


class Reader:
    """One reading of a page, in the current folder. Without a folder for `figures`, none is rendered."""

    def __init__(self, page, figures=None):
        self.page, self.figures = page, figures
        self.module = ModuleType("manual")
        self.printed = ""

    def follow(self):
        """Take every step."""
        from matplotlib import pyplot

        pyplot.switch_backend("agg")
        sys.modules["manual"] = self.module  # attrs looks up the module of a class that a page defines.
        try:
            for step in steps(self.page):
                self._take(step)
        finally:
            del sys.modules["manual"]
            pyplot.close("all")

    def _take(self, step):
        if step["records"]:
            _fetch(step["records"].split())
        elif step["caption"]:
            if self.figures:
                _save(_from_report(step["caption"]), self.figures / step["figure"])
        elif step["figure"]:
            self._take_plot(step["figure"])
        elif named := re.match(r"# ([\w/-]+\.(?:toml|py))\n", step["code"]):
            Path(named[1]).parent.mkdir(exist_ok=True)
            Path(named[1]).write_text(step["code"], encoding="utf-8")
        else:
            getattr(self, f"_{step['language']}")(step["code"])

    def _python(self, code):
        with redirect_stdout(io.StringIO()) as printed:
            exec(compile(code, self.page.name, "exec"), vars(self.module))
        self.printed = printed.getvalue()

    def _toml(self, code):
        Path("study.toml").write_text(code, encoding="utf-8")
        results = seaway.run("study.toml")
        assert not results.get("failed_models")
        if self.figures:
            results.write("shown")

    def _sh(self, code):
        if self.page in GUIDES:  # Those of other pages install or test.
            commands = (shlex.split(line, comments=True) for line in code.splitlines())
            self.printed = "".join(_run(command) for command in commands if command)

    def _output(self, code):
        printed = f" {' '.join(self.printed.split())} "
        for line in code.splitlines():
            found = line.strip() in ("", "...") or f" {' '.join(line.split())} " in printed
            assert found, f"{self.page.name} quotes\n{line}\nbut the example printed\n{self.printed}"

    def _take_plot(self, name):
        from matplotlib import pyplot

        assert pyplot.get_fignums(), f"no example of {self.page.name} draws {name}"
        if self.figures:
            picture = io.BytesIO()
            pyplot.savefig(picture, format="png", dpi=200, bbox_inches="tight")
            _save(picture.getvalue(), self.figures / name)
        pyplot.close("all")


def _fetch(names):
    """Copy real records, as the reader downloads them. `SOURCE=NAME` saves one under another name."""
    for name in names:
        source, _, target = name.partition("=")
        shutil.copy(Path(os.environ["SEAWAY_DATA"], source), target or Path(source).name)


def _run(command):
    """What a command prints. What it installs goes into the current folder, and not into this Python."""
    installed = str(Path("installed").absolute())
    environment = os.environ | {
        "COLUMNS": "120",
        "PYTHONUTF8": "1",
        "PYTHONPATH": os.pathsep.join(filter(None, [installed, os.environ.get("PYTHONPATH")])),
    }
    if command[:2] == ["pip", "install"]:
        command = [*command, "--target", installed]
    program = shutil.which(command[0], path=sysconfig.get_path("scripts"))
    assert program, f"{command[0]} is not installed beside this Python"
    done = subprocess.run([program, *command[1:]], env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, f"{shlex.join(command)}\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def _from_report(words):
    """The first figure of the newest report whose caption has these words, as PNG."""
    import typst

    report = max(Path().rglob("report.html"), key=lambda path: path.stat().st_mtime)
    found = re.findall(
        r'<img src="data:image/svg\+xml;base64,([^"]*)" alt="([^"]*)"', report.read_text("utf-8")
    )
    drawings = [drawing for drawing, caption in found if words in html.unescape(caption)]
    assert drawings, f"no caption has {words!r}: {[caption for _, caption in found]}"
    Path("figure.svg").write_bytes(base64.b64decode(drawings[0]))
    Path("figure.typ").write_text('#set page(width: auto, height: auto, margin: 0pt)\n#image("figure.svg")')
    return typst.compile("figure.typ", format="png", ppi=200)


def _save(picture, path):
    """A palette of few colours keeps the file small."""
    from PIL import Image

    image = Image.open(io.BytesIO(picture)).convert("RGB")
    image.thumbnail((FIGURE_PIXELS, 2 * FIGURE_PIXELS), Image.Resampling.LANCZOS)
    image = image.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    image.putpalette([255 if value > 250 else value for value in image.getpalette()])  # White stays white.
    image.save(path, optimize=True)
