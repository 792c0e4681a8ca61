"""The first page, and the same report as a page, a PDF and a workbook."""

import copy
import html
import json
import re
import shutil

import openpyxl
import pypdf
import pytest
from matplotlib.figure import Figure as Canvas

import seaway
from seaway.report.blocks import Table
from seaway.report.design import leading
from seaway.report.finishing import finish
from seaway.report.palette import COLOURS
from seaway.report.wording import heading, label, worded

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
    head, *rows = openpyxl.load_workbook(out / "results.xlsx")["2 Design values"].iter_rows(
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
    assert f"<h1>{TEXT}</h1>" in html.unescape((out / "report.html").read_text(encoding="utf-8"))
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
    typed = "hs.csv, a/hs, --limit hs=1.5, `a hs b`, 'tz', hs.scale, dnv-hs-tz, months, [hs]"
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
