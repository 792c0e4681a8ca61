"""A second process draws figures and does other work too, and nothing depends on it."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

PROGRAM = """
import os, sys, time
from pathlib import Path
from seaway.report.blocks import Figure
from seaway.report.drawing import svg
from seaway.report.painter import painter
from seaway.runtime.second_core import allow_forking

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


SPREAD = """
import os, sys, time
from pathlib import Path
from seaway.runtime.cluster import workers_of
from seaway.runtime.second_core import allow_forking, give_up_if_copy
from seaway.runtime.workers import spread

os.sched_getaffinity = lambda _: {0, 1}
allow_forking()
parent, reached = os.getpid(), Path(sys.argv[1])

def work(number):
    time.sleep(0.1 * (number == 0))
    if os.getpid() != parent and number == 3:
        reached.touch()
        give_up_if_copy()
    while number == 1 and not reached.exists():
        time.sleep(0.01)
    return number**2, os.getpid() == parent, (lambda: "no pickle holds this") if number == 6 else None

def show(**options):
    squares, here, _ = zip(*spread(work, range(8), label="", **options))
    print(squares == tuple(n**2 for n in range(8)), [n for n in range(8) if not here[n]])

show(pure=True)
show()
with workers_of(1, None, print):
    show(pure=True)
"""


def test_only_pure_work_is_shared_with_the_copy_and_none_that_needs_jax(tmp_path):
    command = [sys.executable, "-c", SPREAD, tmp_path / "reached"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("True [4, 5, 7]\nTrue []\nTrue []\n", "")
