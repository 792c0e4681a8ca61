"""Compiled code on disk: private, checked, and never the cause of another number."""

import os
import stat
import subprocess
import sys

import numpy as np
import pytest

import seaway
from seaway.numerics import loops
from seaway.runtime import caches

unix = pytest.mark.skipif(not hasattr(os, "geteuid"), reason="needs Unix permissions")


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name: tmp_path / "cache" / name)
    return tmp_path / "cache/seaway"


def filled(names):
    cache = caches.Cache(caches.private_folder("jax"))
    for age, name in enumerate(names):
        (cache.folder / name).write_bytes(b"machine code")
        os.utime(cache.folder / name, (1e9 - age, 1e9 - age))
    cache.seal()
    return cache.folder


def kept(folder):
    caches.Cache(folder).check()
    return {path.name for path in folder.iterdir() if not path.suffix}


def test_entries_that_are_cut_changed_or_unsealed_go(root):
    folder = filled(["whole", "cut", "changed", "unsealed"])
    (folder / "cut").write_bytes(b"machine")
    (folder / "changed").write_bytes(b"machine cove")
    (folder / "unsealed.crc").unlink()
    (folder / "new").write_bytes(b"another process has just compiled this")
    assert kept(folder) == {"whole", "new"}


def test_the_oldest_entries_go_from_a_full_cache(root, monkeypatch):
    monkeypatch.setattr(caches, "MOST_BYTES", 30)
    assert kept(filled(["newest", "newer", "old"])) == {"newest", "newer"}


@unix
@pytest.mark.parametrize(("mode", "left"), [(0o755, {"entry"}), (0o777, set()), (0o770, set())])
def test_the_folder_becomes_private_and_what_others_could_have_written_goes(root, mode, left):
    filled(["entry"])
    root.chmod(mode)
    folder = caches.private_folder("jax")
    assert [stat.S_IMODE(path.stat().st_mode) for path in (root, folder)] == [0o700, 0o700]
    assert kept(folder) == left


@unix
def test_another_users_folder_is_not_used(root, monkeypatch):
    filled(["entry"])
    monkeypatch.setattr(os, "geteuid", lambda: root.stat().st_uid + 1)
    monkeypatch.delenv("JAX_COMPILATION_CACHE_DIR")
    caches.keep_jax_programs()
    assert "JAX_COMPILATION_CACHE_DIR" not in os.environ
    assert (root / "jax/entry").exists()


BOTH_COMPILERS = """
import sys, pathlib, platformdirs
platformdirs.user_cache_path = lambda name: pathlib.Path(sys.argv[1])
from seaway.runtime.caches import keep_jax_programs
keep_jax_programs()
import numpy as np
from seaway.counting.chain import _walk
from seaway.inference.compiled import program
print(program("test", lambda: lambda x: x * 2)(21.0), _walk(np.ones((2, 1, 1)), 0, np.zeros(2)))
"""


def test_damaged_entries_of_both_compilers_are_replaced_without_noise(tmp_path):
    environment = {k: v for k, v in os.environ.items() if not k.endswith("CACHE_DIR")}

    def run():
        command = [sys.executable, "-W", "default::UserWarning", "-c", BOTH_COMPILERS, tmp_path]
        done = subprocess.run(command, capture_output=True, text=True, env=environment)
        assert (done.stdout, done.stderr) == ("42.0 [0 0]\n", "")
        return [path for path in tmp_path.rglob("*") if path.is_file() and path.suffix != ".crc"]

    entries = run()
    assert {path.relative_to(tmp_path).parts[0] for path in entries} == {"jax", "numba"}
    for path in entries:
        path.write_bytes(path.read_bytes()[:20])
    assert set(run()) == set(entries)
    assert min(path.stat().st_size for path in entries) > 20


@pytest.mark.parametrize("seed", range(4))
def test_python_counts_the_same_bits_as_compiled_code(seed, monkeypatch):
    random = np.random.default_rng(seed)
    load = np.round(random.normal(size=1500).cumsum(), seed)  # Rounding makes plateaus and ties.
    load[random.integers(0, len(load), 3 * seed)] = np.nan
    found = []
    for short in (np.inf, -1):
        monkeypatch.setattr(loops, "SHORT", short)
        points = seaway.fatigue.turning_points(load, threshold=0.5 * seed, gaps=("split", "bridge")[seed % 2])
        cycles = seaway.counter("rainflow").count(points)
        found.append([points.positions, points.values, cycles.ranges, cycles.means, cycles.counts])
    assert len(found[0][2]) > 30
    for by_python, compiled in zip(*found, strict=True):
        np.testing.assert_array_equal(by_python, compiled, strict=True)
