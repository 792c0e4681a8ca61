"""What differs on Windows, by simulation: open files, paths, code pages and spawned workers."""

import errno
import io
import ntpath
import os
import subprocess
import sys
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import numpy as np
import pytest

import seaway
from seaway.cli import main
from seaway.interfaces.findings import File
from seaway.loads import Case
from seaway.loads.cases import runs_of, with_absolute_path
from seaway.reading import sites
from seaway.runtime import folders
from seaway.study.joining import file_names

ROWS = "time,hs\n" + "".join(f"2001-01-{day:02},{1 + day % 7 / 4}\n" for day in range(1, 29))
TABLES = "[statistics]\nvariables = ['hs']\nscatter = []\n"
ABROAD = "Bølger på Ålesund 波"


@pytest.fixture
def locks(monkeypatch):
    """Windows, whose `msvcrt.locking` raises the errors that are put in this list."""
    errors = []

    def locking(*_):
        if errors:
            raise errors.pop()

    monkeypatch.setattr(folders, "_WINDOWS", True)
    monkeypatch.setattr(folders, "_PAUSES", (0, 0, 0))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(LK_LOCK=1, locking=locking))
    return errors


def study(folder, path):
    (folder / "study.toml").write_text(f"[data]\npath = {path}\n{TABLES}", encoding="utf-8")
    return folder / "study.toml"


def record_in(file):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(ROWS, encoding="utf-8")
    return file


def held_open(monkeypatch, name, modes):
    """Excel lets no other program open its file in these modes."""
    opened = Path.open

    def refusing(path, mode="r", *rest, **options):
        if path.name == name and mode in modes:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return opened(path, mode, *rest, **options)

    monkeypatch.setattr(Path, "open", refusing)


def test_a_result_that_is_open_in_excel_is_named_before_the_work(locks, tmp_path, monkeypatch):
    record_in(tmp_path / "a.csv")
    results = seaway.run(file := study(tmp_path, "'a.csv'"), out=tmp_path / "out", report=False)
    table = next(name for name in results["files"] if name.endswith(".csv"))
    held_open(monkeypatch, table, ["r+b"])
    monkeypatch.setattr("seaway.study.launch.perform", lambda *_, **__: pytest.fail("The work has begun."))
    with pytest.raises(seaway.SeawayError, match=f"{table}: cannot be written .* Close it"):
        seaway.run(file, out=tmp_path / "out", report=False)


def test_an_input_that_is_locked_says_to_close_it(tmp_path, monkeypatch):
    file = record_in(tmp_path / "a.csv")
    held_open(monkeypatch, "a.csv", ["rb"])
    with pytest.raises(seaway.SeawayError, match="a.csv: cannot be read .* Close it"):
        seaway.read(file)


@pytest.mark.parametrize("refusals", [3, 4])
def test_a_file_that_a_scanner_holds_for_a_moment_is_waited_for(locks, tmp_path, monkeypatch, refusals):
    replace, left = os.replace, [PermissionError(errno.EACCES, "Access is denied")] * refusals

    def held(*paths):
        if left:
            raise left.pop()
        replace(*paths)

    (tmp_path / "a.csv").write_bytes(b"old")
    monkeypatch.setattr(os, "replace", held)
    if refusals == 3:
        folders.exchange(tmp_path, {"a.csv": b"new"}, remove=["a.csv"])
    else:
        with pytest.raises(seaway.SeawayError, match="Close it"):
            folders.exchange(tmp_path, {"a.csv": b"new"}, remove=["a.csv"])
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"new" if refusals == 3 else b"old"]


def test_a_run_waits_for_another_longer_than_one_call_of_the_lock_does(locks, tmp_path):
    locks += [OSError(errno.EDEADLK, "Resource deadlock avoided")] * 3
    with folders.locked(tmp_path):
        assert locks == []


def test_a_path_that_is_too_long_says_so(locks, tmp_path, monkeypatch):
    def limited(path, content):
        raise FileNotFoundError(errno.ENOENT, "No such file or directory", str(path))

    monkeypatch.setattr(folders, "_write", limited)
    with pytest.raises(seaway.SeawayError, match="Windows limits a path to 259 characters"):
        folders.exchange(tmp_path, {"a" * 240: b""}, remove=[])


def test_no_file_is_named_like_a_device_or_differs_from_another_only_in_case():
    files = [File(title, str, suffix=".csv") for title in ("CON", "Nul", "com1", "Fx", "FX", 'a:b*?"<>|. ')]
    names = ["con-file", "nul-file", "com1-file", "fx", "fx-2", "a-b"]
    assert list(file_names(files, ()).values()) == [f"{name}.csv" for name in names]


@pytest.mark.parametrize(
    "path",
    [
        r"'data\north.csv'",
        r'"data\\north.csv"',
        r'"data\north.csv"',  # TOML reads a line feed there.
        r"'.\data\*.csv'",
        r"['**\north.csv']",
    ],
)
def test_backslashes_in_a_study_find_the_file_on_every_system(tmp_path, path):
    record_in(tmp_path / "data/north.csv")
    assert seaway.run(study(tmp_path, path))["data"]["files"] == [{"name": "north.csv", "reader": "table"}]


@pytest.mark.parametrize(
    ("path", "message"),
    [
        (r'"C:\Users\me\a.csv"', "'single quotes'"),
        (r'"data\sea.csv"', "'single quotes'"),
        (r'"data\typo.csv"', "no such file.*'single quotes'"),
        (r"'Q:\absent\a.csv'", "no such file" if sys.platform == "win32" else "a path of Windows"),
    ],
)
def test_backslashes_that_cannot_be_followed_say_what_to_write(tmp_path, path, message):
    with pytest.raises(seaway.SeawayError, match=message):
        seaway.run(study(tmp_path, path))


def test_the_runs_of_a_turbine_take_backslashes_too(tmp_path):
    runs = [str(record_in(tmp_path / "runs" / name)) for name in ("a.out", "b.out")]
    cases = [with_absolute_path(Case(path=path), tmp_path) for path in (r"runs\*.out", r"runs\b.out")]
    assert [run.source for run in runs_of(cases)] == [*runs, runs[1]]


def test_sites_may_lie_on_several_drives(monkeypatch):
    monkeypatch.setattr(sites, "Path", PureWindowsPath)
    monkeypatch.setattr(sites, "os", SimpleNamespace(path=ntpath))
    assert list(sites.named_groups([r"C:\a\x.csv", r"D:\b\y.csv"], by_folder=False)) == ["x", "y"]
    assert list(sites.named_groups([r"C:\a\x.csv", r"D:\a\x.csv"], by_folder=True)) == ["C:/a", "D:/a"]


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_netcdf_is_read_from_a_folder_that_its_library_cannot_open(tmp_path, monkeypatch, form):
    import netCDF4
    import xarray as xr

    time, hs = np.arange("2001-01", "2001-03", dtype="datetime64[h]"), 1 + np.arange(1416) % 11 / 4
    dataset = xr.Dataset({"swh": ("time", hs)}, {"time": time.astype("datetime64[ns]")})
    dataset.to_netcdf(tmp_path / "a.nc", format=form)
    (folder := tmp_path / ABROAD).mkdir()
    (tmp_path / "a.nc").rename(folder / "a.nc")
    opened, refused = netCDF4.Dataset, []

    def on_windows(path, **options):
        if not str(path).isascii():
            refused.append(path)
            raise FileNotFoundError(errno.ENOENT, "No such file or directory")
        return opened(path, **options)

    libraries = {"xarray": xr, "netCDF4": SimpleNamespace(Dataset=on_windows)}
    monkeypatch.setattr("seaway.reading.grids.require", lambda name, _: libraries[name])
    seaway.run(study(folder, "'a.nc'"), out=folder / "résultats", report=False)
    assert refused and seaway.load(folder / "résultats")["data"]["variables"]["hs"]["mean"] == hs.mean()
    assert seaway.run(folder / "résultats/study.toml")["data"]["rows"] == len(hs)


def test_any_text_reaches_a_console_with_a_code_page(tmp_path, monkeypatch):
    file = record_in(tmp_path / f"{ABROAD}.csv")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(console := io.BytesIO(), encoding="cp850"))
    with pytest.raises(SystemExit) as ended:
        main(["inspect", str(file)])
    sys.stdout.flush()
    assert ended.value.code == 0 and r"Bølger på Ålesund \u6ce2.csv" in console.getvalue().decode("cp850")


def test_a_glob_reaches_its_flag_whole(tmp_path, monkeypatch):
    """Typer would expand it on Windows, and all files but the first would join the record."""
    for name in ("a.csv", "later/1.csv", "later/2.csv"):
        record_in(tmp_path / name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["seaway", "contour", "a.csv", "--holdout", "later/*.csv"])
    monkeypatch.setattr("typer.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr("seaway.cli.app._spare_the_collector", lambda: None)
    monkeypatch.setattr("seaway.study.launch.run_study", lambda study, **_: sys.exit(study["data"]))
    with pytest.raises(SystemExit) as ended:
        main()
    assert ended.value.code == {"path": ["a.csv"], "holdout": "later/*.csv"}


def test_workers_are_spawned_here_as_on_windows_and_a_script_without_a_guard_is_told_so(tmp_path):
    """A forked worker would not run the script again. The tests of sites compare the workers' numbers."""
    for name in ("a.csv", "b.csv"):
        record_in(tmp_path / ABROAD / name)
    with study(tmp_path / ABROAD, "'?.csv'").open("a", encoding="utf-8") as file:
        file.write("[sites]\neach = 'file'\n")
    script = tmp_path / ABROAD / "script.py"
    script.write_text("import seaway\nseaway.run('study.toml', workers=2)\n", encoding="utf-8")
    done = subprocess.run([sys.executable, script], cwd=script.parent, capture_output=True, timeout=120)
    assert done.returncode == 1 and b'must call seaway under `if __name__ == "__main__":`' in done.stderr
