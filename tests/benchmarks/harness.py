"""What a benchmark module yields, and how it takes a time."""

import compileall
import contextlib
import io
import math
import os
import subprocess
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

FIRST_RELEASE = "30da7d7"


@dataclass(frozen=True)
class Row:
    """One measurement, beside another from the same run.

    Attributes:
        ours, other: seconds, unless `unit` says otherwise. `other` is None for a figure that stands alone.
        against: what `other` measures: a peer, or seaway at another size.
        least_ratio: the target for other / ours.
        least, most: the target for `ours` itself; `least` goes with `most`.
        first: the time of the first call, which compiles.
    """

    work: str
    ours: float
    other: float | None = None
    against: str = ""
    least_ratio: float | None = None
    most: float | None = None
    first: float | None = None
    unit: str = "s"
    least: float | None = None

    @property
    def met(self):
        """None where there is no target."""
        if self.least_ratio is not None:
            return self.other / self.ours >= self.least_ratio
        return None if self.most is None else (self.least or -math.inf) <= self.ours <= self.most


@dataclass(frozen=True)
class Timing:
    result: object
    first: float
    best: float


def timed(function, repeats=5):
    """The result of a call, the time of the first, and the best of `repeats` more (the first, for none)."""
    times = []
    for _ in range(1 + repeats):
        start = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - start)
    return Timing(result, times[0], min(times[1:] or times))


@dataclass(frozen=True)
class Usage:
    output: str
    seconds: float
    mebibytes: float


def process(command, **options):
    """The output, the time and the peak memory of a command with its children, sampled every 50 ms."""
    import psutil

    start, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        with psutil.Popen(list(map(str, command)), stdout=out, stderr=err, **options) as running:
            while running.poll() is None:
                with contextlib.suppress(psutil.Error, subprocess.TimeoutExpired):
                    family = [running, *running.children(recursive=True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
                    running.wait(0.05)
        seconds = time.perf_counter() - start
        out.seek(0), err.seek(0)
        assert running.returncode == 0, err.read()
        return Usage(out.read(), seconds, peak / 2**20)


def first_release(folder):
    """Unpack the first release from git into a folder, and give the environment in which Python runs it."""
    command = ["git", "archive", "--format=zip", FIRST_RELEASE, "framework", "plugins", "registry.toml"]
    archive = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, check=True)
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    compileall.compile_dir(folder, quiet=1)
    return os.environ | {
        "PYTHONPATH": os.pathsep.join(str(folder / name) for name in ("framework", "plugins"))
    }
