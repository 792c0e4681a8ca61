"""A second process draws figures too, and nothing depends on it."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

PROGRAM = """
import os, sys, time
from pathlib import Path
from seaway.report.blocks import Figure
from seaway.report.drawing import svg
from seaway.report.painter import allow_forking, painter

os.sched_getaffinity = lambda _: {0, 1}
allow_forking()
parent, drawn_here, reached = os.getpid(), [], Path(sys.argv[1])

def figure(number):
    def draw(canvas):
        if os.getpid() == parent:
            drawn_here.append(number)
        elif number == 2:
            raise ValueError("only in the copy")
        elif number == 1:
            reached.touch()
            time.sleep(600)
        canvas.subplots().plot([0, number], "o-", rasterized=True)
    return Figure(str(number), draw, size=(2, 2))

figures = [figure(number) for number in range(4)]
with painter(figures) as draw:
    while not reached.exists():
        time.sleep(0.01)
    texts = list(map(draw, figures))
print(drawn_here.copy(), texts[3] == svg(figures[3]), len(set(texts)))
"""


def test_the_copy_draws_the_same_and_may_fail_or_hang(tmp_path):
    command = [sys.executable, "-c", PROGRAM, tmp_path / "reached"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("[0, 1, 2] True 4\n", "")
