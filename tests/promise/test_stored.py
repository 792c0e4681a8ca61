"""What users stored with a release opens whole in every later one."""

import json
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pytest
from answers import RELEASED, answers

import seaway
import seaway.testing
from seaway.registry import storage
from seaway.study import results
from seaway.study.schema import load_study, table_names

HERE = Path(__file__).parent
FOLDERS = sorted(HERE.glob("format-*"))
STUDIES = [study for folder in FOLDERS for study in sorted(folder.glob("*.toml"))]
SAVED = [json.loads(line) for f in FOLDERS for line in (f / "plugins.jsonl").read_text("utf-8").splitlines()]
DESIGN_VALUES = {
    "highest",
    "level",
    "lower",
    "upper",
    "damage",
    "cycles",
    "hm0",
    "tm02",
    "count",
    "params",
    "passed",
}


def short_name(path):
    return path.relative_to(HERE).as_posix()


def leaves(value, path=()):
    """Each number, text and flag of a document, by its path."""
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {inner: leaf for key, item in items for inner, leaf in leaves(item, (*path, key)).items()}


def changes(old, new, tolerance):
    """The old leaves that are gone or differ."""

    def near(value):
        return pytest.approx(value, rel=tolerance, abs=tolerance**3) if isinstance(value, float) else value

    return {path: (value, new.get(path)) for path, value in old.items() if new.get(path, ...) != near(value)}


def assert_saved_again_whole(plugin, saved, path):
    plugin.save(path)
    again = leaves(json.loads(path.read_text("utf-8")))
    old = leaves({key: saved[key] for key in ("kind", "spec", "fits")})
    assert changes(old, again, 1e-12) == {}


def test_the_current_format_is_frozen_with_every_table_and_kind():
    folder = HERE / f"format-{max(storage.FORMAT, results.FORMAT)}"
    tables = {key for study in folder.glob("*/study.toml") for key in tomllib.loads(study.read_text("utf-8"))}
    assert set(table_names()) <= tables
    assert {plugin.kind for plugin in seaway.testing.examples("seaway")} == {
        s["saved"]["kind"] for s in SAVED
    }


@pytest.mark.parametrize("kind", sorted({item["saved"]["kind"] for item in SAVED}))
def test_saved_plugins_open_whole_and_answer_as_they_did(kind, tmp_path):
    for item in (item for item in SAVED if item["saved"]["kind"] == kind):
        (path := tmp_path / "saved.json").write_text(json.dumps(item["saved"]), encoding="utf-8")
        plugin = seaway.load(path)
        np.testing.assert_allclose(answers(plugin), item["answers"], rtol=1e-6, err_msg=str(plugin))
        assert_saved_again_whole(plugin, item["saved"], path)


@pytest.mark.parametrize("file", sorted(HERE.glob("format-*/**/*.json")), ids=short_name)
def test_results_and_their_models_open_whole(file, tmp_path):
    stored, opened = json.loads(file.read_text("utf-8")), seaway.load(file)
    if file.name != "results.json":
        return assert_saved_again_whole(opened, stored, tmp_path / "model.json")
    assert dict(opened) == stored and list(opened.models) == list(stored["models"])
    assert [item.points.tolist() for item in opened.contours] == [
        item["points"] for item in stored["contours"]
    ]


def test_the_sites_of_a_large_grid_open_from_their_parquet_file(tmp_path):
    copy = shutil.copytree(HERE / "format-2/grid", tmp_path / "grid")
    stored = json.loads((copy / "results.json").read_text("utf-8"))
    rows = stored.pop("sites")  # As among more points than results.json lists.
    (copy / "results.json").write_text(json.dumps(stored), encoding="utf-8")
    assert rows and seaway.load(copy)["sites"] == rows


@pytest.mark.parametrize("study", STUDIES, ids=short_name)
@pytest.mark.parametrize("form", ["as written", "resolved"])
def test_a_study_runs_and_gives_every_key_and_design_value_again(study, form, tmp_path):
    copy = shutil.copytree(study.parent, tmp_path / "copy")
    path = copy / study.name if form == "as written" else copy / study.stem / "study.toml"
    if form == "resolved" and study.parent.name not in RELEASED:  # One run is enough until then.
        assert load_study(path).analyses
        return
    seaway.run(path, out=tmp_path / "out", report=False)
    old, new = (
        leaves(json.loads((folder / "results.json").read_text("utf-8")))
        for folder in (copy / study.stem, tmp_path / "out")
    )

    def keys(document):
        return {tuple(key for key in path if isinstance(key, str)) for path in document}

    assert keys(old) - keys(new) == set()
    design = {path: value for path, value in old.items() if DESIGN_VALUES & {*path} or "values" in path[2:3]}
    assert design and changes(design, new, 1e-3) == {}
