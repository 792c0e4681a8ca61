"""Written results open again."""

import json

import attrs
import numpy as np
import pytest
from matplotlib.figure import Figure

import seaway


@pytest.fixture(scope="module")
def written(sea_file, tmp_path_factory):
    study = {"title": "Site", "data": {"path": str(sea_file)}, "models": {"omae": "omae2020-hs-tz"}}
    study["contours"] = {"methods": ["iform", "highest-density", "and-exceedance"], "return_periods": [1]}
    return seaway.run(study, out=(folder := tmp_path_factory.mktemp("stored")), report=False), folder


def test_they_are_the_results_that_were_written(written, sea_file):
    fresh, folder = written
    stored, record = seaway.load(folder), seaway.read(sea_file)
    assert isinstance(stored, seaway.Results)
    assert dict(stored) == dict(fresh) == dict(seaway.load(folder / "results.json"))
    assert stored.models["omae"].to_spec() == fresh.models["omae"].to_spec()
    for old, new in zip(stored.contours, fresh.contours, strict=True):
        public = attrs.filters.exclude("_region")
        np.testing.assert_equal(attrs.asdict(old, filter=public), attrs.asdict(new, filter=public))
    for contour in stored.contours[:2]:
        assert (~contour.contains(record)).sum() == contour.outside


def test_the_inside_of_an_open_curve_is_not_guessed(written):
    with pytest.raises(seaway.SeawayError, match="Compute the contour again"):
        seaway.load(written[1]).contours[2].contains([[1.0, 5.0]])


def test_they_show_and_plot_themselves(written):
    stored = seaway.load(written[1])
    assert "Site" in str(stored) and "highest-density" in str(stored)
    assert stored.plot(Figure().subplots()).get_ylabel() == "Significant wave height Hs (m)"


def test_they_can_be_written_elsewhere_but_not_onto_themselves(written, tmp_path):
    (stored := seaway.load(written[1])).write(tmp_path)
    for file in written[1].iterdir():
        assert (tmp_path / file.name).read_text() == file.read_text()
    with pytest.raises(seaway.SeawayError, match="would be overwritten"):
        stored.write(written[1])


def test_the_file_alone_gives_all_but_the_models(written, tmp_path):
    (alone := tmp_path / "sent.json").write_bytes((written[1] / "results.json").read_bytes())
    assert len(seaway.load(alone).contours) == 3
    with pytest.raises(seaway.SeawayError, match="model-omae.json: no such file"):
        assert seaway.load(alone).models


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 3}, "Upgrade seaway"),
        ({"contours": [{}]}, "damaged"),
        ({"models": None}, "damaged"),
        ({"files": ["../other.csv"]}, "no file of their folder"),
    ],
)
def test_damaged_results_are_refused(written, tmp_path, change, message):
    (tmp_path / "results.json").write_text(json.dumps(dict(written[0]) | change))
    with pytest.raises(seaway.SeawayError, match=f"results.json: .*{message}"):
        seaway.load(tmp_path)
