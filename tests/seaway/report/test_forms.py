"""The first page, and the same report as a page, a PDF and a workbook."""

import copy
import html
import json
import re
import shutil
from pathlib import Path

import attrs
import numpy as np
import openpyxl
import pandas as pd
import pypdf
import pytest
from matplotlib.figure import Figure as Canvas

import seaway
from seaway.plugin import Notice, register
from seaway.plugin.analysis import Analysis, DesignValue, Figure, File, Findings, Section, Table
from seaway.registry.catalogue import catalogue
from seaway.report.design import leading
from seaway.report.finishing import finish
from seaway.report.palette import COLOURS
from seaway.report.wording import entry, heading, label, worded
from seaway.study.joining import ordered_notices

TEXT = "=1+1 #panic() $x$ *b* <i> @ref \\ ] Ålesund Жёлдь"


@pytest.fixture(scope="module")
def written(sea_file, tmp_path_factory):
    project = tmp_path_factory.mktemp("private")
    shutil.copy(sea_file, project / "sea.csv")
    study = {
        "title": TEXT,
        "report": {"project": TEXT, "revision": "B", "pdf": True, "workbook": True, "figures": True},
        "data": {"path": project / "sea.csv"},
        "extremes": {"return_periods": [1, 50]},
        "screening": {"effects": False},
    }
    return seaway.run(study, out=project / "out"), project / "out"


def test_every_form_has_the_same_design_values(written):
    _, out = written
    values = json.loads((out / "results.json").read_text())["design_values"]
    page = (out / "report.html").read_text(encoding="utf-8")
    first_pages = page[: page.index("<nav>")], pypdf.PdfReader(out / "report.pdf").pages[0].extract_text()
    head, *rows = openpyxl.load_workbook(out / "results.xlsx")["1 Design values"].iter_rows(
        3, values_only=True
    )
    assert len(values) == len(rows) == 2
    for value, cells in zip(values, rows, strict=True):
        for text in first_pages:
            assert f"{value['value']:.2f}" in text and f"{value['lower']:.2f} to {value['upper']:.2f}" in text
        row = dict(zip(head, cells, strict=True))
        assert row["Quantity"] == "Significant wave height Hs (m)"
        for key in ("value", "lower", "upper"):
            assert row[key.title()] == pytest.approx(value[key], rel=1e-14)


def test_users_text_stays_text(written):
    _, out = written
    assert f">{TEXT}</h1>" in html.unescape((out / "report.html").read_text(encoding="utf-8"))
    pages = pypdf.PdfReader(out / "report.pdf").pages
    assert "".join(TEXT.split()) in "".join(pages[0].extract_text().split())
    assert f"Page 2 of {len(pages)}" in pages[1].extract_text()
    cell = openpyxl.load_workbook(out / "results.xlsx")["Contents"]["A1"]
    assert (cell.value, cell.data_type) == (TEXT, "s")


def test_figures_are_numbered_and_each_is_a_file(written):
    _, out = written
    page = (out / "report.html").read_text(encoding="utf-8")
    numbers = [int(number) for number in re.findall(r"<figcaption><b>Figure (\d+)", page)]
    assert numbers == [int(path.name.split("-")[1]) for path in sorted(out.glob("figure-*.svg"))] != []
    assert all(f'id="{target}"' in page for target in re.findall('href="#([^"]+)"', page))
    assert "separation_hours" in page and "Coles and Tawn" in page


def test_no_file_names_the_users_folder_and_a_copy_runs_again(written, tmp_path):
    results, out = written
    assert not [path.name for path in out.iterdir() if out.parent.name.encode() in path.read_bytes()]
    loaded = seaway.load(out)
    assert loaded["provenance"]["inputs"][0]["path"] == "../sea.csv"
    loaded.write(tmp_path / "far/away")
    assert seaway.run(tmp_path / "far/away/study.toml")["design_values"] == results["design_values"]


def test_a_form_that_fails_loses_nothing_else(written, tmp_path, monkeypatch):
    monkeypatch.setattr("typst.compile", lambda *_, **__: 1 / 0)
    results = seaway.run(written[1] / "study.toml", out=tmp_path)
    assert results["notices"][0]["code"] == "format-failed"
    assert {"report.html", "results.xlsx"} <= set(results["files"]) and not (tmp_path / "report.pdf").exists()


def test_a_missing_library_is_named_before_the_work(refused, sea_file, monkeypatch):
    monkeypatch.setattr("seaway.study.launch.find_spec", lambda _: None)
    monkeypatch.setattr("seaway.study.launch.perform", None)
    assert "pip install typst" in refused("extremes", sea_file, "--pdf")


def test_frames(written, sea_file, sea_model):
    results, out = written
    levels = [row["level"] for row in results["extremes"]["levels"]]
    assert results.to_frame()["value"].tolist() == levels
    for source in (results, seaway.load(out)):
        assert source.tables()["return-levels-hs"]["design value (m)"].tolist() == pytest.approx(
            levels, rel=1e-14
        )
    record = seaway.read(sea_file)
    again = seaway.read(record.to_frame())
    assert (again["hs"] == record["hs"]).all() and (again.time == record.time).all()
    contour = seaway.contour("iform").compute(sea_model, return_period=1, state_hours=3)
    assert (contour.to_frame()["tz"] == contour["tz"]).all()
    assert Table("T", ["a", "b"], [["x", 1.5]]).to_frame().to_dict("list") == {"a": ["x"], "b": [1.5]}


def test_only_values_to_design_to_lead():
    def row(analysis, value, **more):
        keys = {
            "quantity": "hs",
            "unit": "m",
            "return_period": 50,
            "method": "",
            "rival": False,
            "detail": False,
        }
        return keys | {"analysis": analysis, "value": value} | more

    rows = [
        row("a", 9.0),
        row("b", 9 + 1e-14),
        row("b", 7.0, rival=True),
        row("b", 6.0, detail=True),
        row("c", 9.1),
    ]
    assert [each["value"] for each in leading(rows)] == [9.0, 9.1]


def test_names_are_worded_but_what_is_typed_is_not():
    assert label("hs (m)") == "Significant wave height Hs (m)"
    assert heading("largest hs by wave_direction") == "Largest Hs by wave direction"
    assert (
        entry("default, direct-iform: wind_speed (m/s at 10 m)")
        == "Default model, direct IFORM: wind speed at 10 m (m/s)"
    )
    assert worded("a range of 1.109e+04.") == "a range of 11,090."
    assert entry("mine, [1, 2)") == "mine, [1, 2)" and entry("[-1, 0)") == "-1 to 0"
    typed = (
        "by default, --method iform, use = iform, hs.csv, a/hs, --limit hs=1.5, `a hs b`, 'tz', hs.scale, "
        "my-hs-tz, months, [hs]"
    )
    assert worded(typed) == typed


def test_a_unit_has_one_precision():
    rows = [[64280.0, 5.77, 6.996, 0.0012], [5456.0, 11.4589, 0.3, 0.0034]]
    table = Table("Statistics of hs (m)", ["count", "mean", "max (m)", "chance"], rows)
    assert table.shown() == [["64,280", "5.77", "7.00", "0.0012"], ["5,456", "11.46", "0.30", "0.0034"]]
    by_row = Table("Sites", ["value", "years", "low"], [["hs (m)", 1.0, 4.813], ["wait (h)", 50.0, 17.346]])
    assert by_row.shown() == [["hs (m)", "1", "4.81"], ["wait (h)", "50", "17.3"]]


def test_the_study_of_any_results_runs_from_another_folder(written, tmp_path, monkeypatch):
    results, out = written
    monkeypatch.chdir(tmp_path)
    for source in (results, seaway.load(out)):
        study = copy.deepcopy(source["provenance"]["study"])
        assert study["data"]["path"] == ["../sea.csv"]
        assert seaway.run(study | {"title": "Again"})["design_values"] == results["design_values"]


def test_series_differ_without_their_colours():
    canvas = Canvas()
    axes = canvas.subplots()
    for colour in COLOURS[:6]:
        axes.plot([0, 1], "o-", color=colour, label=colour)
    legend = axes.legend()
    finish(canvas)
    looks = [
        [(line._unscaled_dash_pattern, line.get_marker()) for line in each]
        for each in (axes.lines, legend.get_lines())
    ]
    assert looks[0] == looks[1]
    assert len({str(dashes) for dashes, _ in looks[0]}) == len({marker for _, marker in looks[0]}) == 6


def test_a_column_without_a_unit_has_one_precision_too():
    table = Table("Counts", ["expected", "cycles"], [[772.04, 854.5], [4.798, 713.0]])
    assert table.shown() == [["772.0", "854.5"], ["4.8", "713.0"]]


@attrs.frozen
class Awkward(Analysis):
    """Gives more values than a first page holds, a wide table, a figure that fails and a rival's doubt."""

    name = "awkward"
    reads = None

    def files(self):
        return [Path(__file__)]

    def run(self, context):
        values = [DesignValue(f"load {i}", 100.25 + i, unit="m", return_period=50.0) for i in range(14)]
        source = str(self.files()[0])
        wide = Table("Wide", [f"column{i}" for i in range(20)], [[0.25 + i for i in range(20)]])
        return Findings(
            results={
                "read": f"{source} was read.",
                "file": File("runs", Table("Runs", ["path"], [[source]])),
            },
            design_values=values,
            notices=[Notice(f"It fits badly in {source}.", "poor-fit", serious=True).about("other")],
            rivals=["other"],
            sections=[Section("Loads", [Figure("Lost.", lambda _: 1 / 0), wide])],
        )


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    out = tmp_path_factory.mktemp("awkward")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("matplotlib.font_manager.findSystemFonts", list)
        patch.setattr(catalogue(), "entries", catalogue().entries)
        register(Awkward)
        results = seaway.run({"title": "波浪", "awkward": {}, "report": {"pdf": True}}, out=out)
    return results, pypdf.PdfReader(out / "report.pdf").pages


def test_what_a_first_page_has_no_room_for_is_in_an_appendix(awkward):
    first, *rest = (page.extract_text() for page in awkward[1])
    assert "111.25" in first and "113.25" not in first and "113.25" in "".join(rest)
    assert "It fits badly" not in first and "It fits badly" in rest[-1]


def test_a_wide_table_lies_on_its_side_and_outlives_the_figure_beside_it(awkward):
    results, pages = awkward
    (lying,) = (page for page in pages if page.mediabox.width > page.mediabox.height)
    assert "19.25" in lying.extract_text() and results["notices"][0]["code"] == "analysis-failed"


def test_no_sentence_and_no_table_has_the_absolute_path_of_an_input(awkward):
    results, pages = awkward
    assert results["awkward"]["read"] == "test_forms.py was read."
    assert "It fits badly in test_forms.py." in pages[-1].extract_text()
    assert (
        results.tables()["runs"]["path"].tolist()
        == [results["provenance"]["inputs"][0]["path"]]
        != [__file__]
    )


def test_letters_without_a_font_draw_a_notice(awkward):
    assert awkward[0]["notices"][-1]["code"] == "missing-font" and "波" in awkward[0]["warnings"][-1]


def test_every_form_has_the_equivalent_loads_of_every_channel(tmp_path):
    loads = np.random.default_rng(0).normal(size=(2, 600)).cumsum(axis=1) * 5000
    signal = seaway.read_signal(pd.DataFrame({"a": loads[0], "b": loads[1]}), rate=10)
    study = {"data": {"path": signal}, "fatigue": {"slopes": [4]}, "report": {"pdf": True, "workbook": True}}
    counts = seaway.run(study, out=tmp_path)["fatigue"]["counts"]
    first_page = pypdf.PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
    page = (tmp_path / "report.html").read_text(encoding="utf-8").partition("<nav>")[0]
    rows = list(
        openpyxl.load_workbook(tmp_path / "results.xlsx").worksheets[1].iter_rows(4, values_only=True)
    )
    for count, row in zip(counts, rows, strict=True):
        size = count["equivalent_ranges"][0]["range"]
        assert row[-1] == pytest.approx(size, rel=1e-14)
        assert f"{size:,.0f}" in first_page and f"{size:,.0f}" in page


def test_serious_notices_on_the_return_levels_come_before_those_on_other_values():
    waits = Findings(
        design_values=[DesignValue("wait", 9.0)], notices=[Notice("Waits.", "waits", serious=True)]
    )
    levels = Findings(design_values=[DesignValue("hs", 9.0, return_period=50)], notices=["Minor."])
    record = Findings(notices=[Notice("A gap.", "gap", serious=True)])
    assert ordered_notices([waits, levels, record]) == ["A gap.", "Waits.", "Minor."]
