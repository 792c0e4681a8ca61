"""The scripts that the manual offers for copying run. Each plugin's script runs the conformance kit."""

import runpy
from pathlib import Path

import pytest

from seaway.registry.catalogue import catalogue

EXAMPLES = Path(__file__).parents[1] / "docs/examples"
PLUGINS = sorted((EXAMPLES / "plugins").glob("my_*.py"))


@pytest.mark.parametrize("script", PLUGINS, ids=lambda script: script.stem)
def test_a_plugin_passes_the_checks_of_its_kind(script):
    assert "\ncheck(" in script.read_text(encoding="utf-8")
    runpy.run_path(str(script))


def test_every_kind_has_an_example():
    on_their_own_pages = {"marginal", "analysis"}
    kinds = {script.stem.removeprefix("my_").replace("_", "-") for script in PLUGINS}
    assert kinds | on_their_own_pages >= {entry.kind for entry in catalogue().entries}


def test_the_posterior_is_that_of_a_fine_grid(capsys):
    runpy.run_path(str(EXAMPLES / "posterior.py"))
    lower, median, upper = map(float, capsys.readouterr().out.strip("[] \n").split())
    # The chain has about 1,500 independent draws, which place the long upper tail far less well.
    assert (lower, median) == pytest.approx((8.21, 10.13), rel=0.02)
    assert upper == pytest.approx(17.5, rel=0.1)
