"""A job imports only what it needs, and no name depends on what was imported before."""

import json
import pkgutil
import subprocess
import sys
from importlib import import_module

import numpy as np
import pytest
from surface import PACKAGES


def imported_by(code, cwd=None):
    program = f"import sys\ntry:\n    {code}\nfinally:\n    print('\\nModules:', *sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=cwd)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.rpartition("Modules:")[2].split())


@pytest.mark.parametrize("name", PACKAGES)
def test_no_submodule_can_take_the_place_of_a_name_that_is_imported_late(name):
    package = import_module(name)
    assert set(package.__all__) <= set(dir(package))
    if "__getattr__" in vars(package):
        submodules = {module.name for module in pkgutil.iter_modules(getattr(package, "__path__", []))}
        assert not submodules & set(package.__all__)
    with pytest.raises(AttributeError, match="has no attribute 'nothing'"):
        package.nothing  # noqa: B018


def test_a_package_loads_only_the_names_that_are_used():
    loaded = imported_by("import seaway; seaway.waves.wave_number; from seaway.plugin import option")
    assert "seaway.physics.dispersion" in loaded
    assert not loaded & {"seaway.waves.exact", "seaway.fatigue", "scipy", "pandas", "jax", "numba"}


@pytest.mark.parametrize("command", ["extremes", "contour", "fatigue"])
def test_a_command_without_a_report_compiles_and_draws_nothing(command, sea_file, tmp_path):
    np.savetxt(tmp_path / "load.txt", np.random.default_rng(0).normal(size=5000))
    words = [command, "load.txt" if command == "fatigue" else str(sea_file), "--no-report"]
    loaded = imported_by(f"from seaway.cli import main; main({words})", tmp_path)
    assert (tmp_path / "seaway-out/results.json").exists()
    assert not loaded & {"jax", "numba", "matplotlib", "pandas", "xarray", "scipy.stats", "jinja2"}


def test_a_command_gives_the_same_numbers_on_one_core_and_on_two(sea_file):
    def results(*flags):
        command = [sys.executable, "-m", "seaway", "contour", sea_file, "--no-report", "--json", "--replace"]
        out = ["--out", sea_file.parent / "cores"]
        return json.loads(subprocess.run([*command, *out, *flags], capture_output=True, check=True).stdout)

    assert results() == results("--workers", "1")
