"""Studies of whole grids, with an analysis whose values can be told from the data at a glance."""

import errno
import json
import time
import zipfile
from pathlib import Path
from typing import ClassVar

import attrs
import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray
from matplotlib.figure import Figure

import seaway
from seaway.plugin import Notice
from seaway.plugin.analysis import Analysis, DesignValue, Findings
from seaway.reading import grid_chunks, grids, sites
from seaway.reading.grid_masks import tile_shape
from seaway.registry.catalogue import catalogue, register
from seaway.runtime.checksums import data_checksum
from seaway.runtime.workers import Lost, pooled
from seaway.study.sites import summary

TIME = (np.datetime64("2001-01-01") + np.arange(60) * np.timedelta64(3, "h")).astype("M8[ns]")
LATITUDE, LONGITUDE = np.array([56.0, 55.5, 55, 54.5, 54]), np.arange(6.0)
RUNS = []
"""The highest Hs of each record that the analysis has seen."""


@attrs.frozen
class Highest(Analysis):
    """The highest Hs, and twice that."""

    name: ClassVar[str] = "highest"

    def run(self, context):
        top = float(context.record["hs"].max())
        RUNS.append(top)
        if top > 15:
            raise seaway.SeawayError("too rough.")
        limits = {"lower": top - 1, "confidence": 0.9, "unit": "m"}
        values = [
            DesignValue("hs", 2 * top, return_period=50, upper=None, **limits),
            DesignValue("hs", top, return_period=1, upper=top + 1, **limits),
            DesignValue("hs", top / 2, unit="m", return_period=1, method="halved", rival=True),
            DesignValue("load", top, unit="kN-m"),
            DesignValue("kind of sea", "very rough" if top > 4 else "calm"),
        ]
        notices = [Notice(f"Hs reaches {top:.2f} m.", "rough", serious=True)] if top > 4 else []
        return Findings(results={"top": top}, design_values=values, notices=notices)


@pytest.fixture(autouse=True)
def _known(monkeypatch, tmp_path):
    monkeypatch.setattr(catalogue(), "entries", list(catalogue().entries))
    monkeypatch.chdir(tmp_path)
    register(Highest)
    RUNS.clear()


@pytest.fixture
def hs():
    """By time, latitude and longitude, with two points of land."""
    values = np.random.default_rng(1).uniform(0.5, 1, (len(TIME), 5, 6)) * np.linspace(1, 5, 30).reshape(5, 6)
    values[:, 0, 4:] = np.nan
    return values


def regular(hs, longitude=LONGITUDE):
    places = {"time": TIME, "latitude": LATITUDE, "longitude": longitude}
    return xarray.Dataset({"hs": (("time", "latitude", "longitude"), hs)}, places)


def curvilinear(hs):
    east, north = np.meshgrid(LONGITUDE, LATITUDE)
    places = {"time": TIME, "lat": (("j", "i"), north + east / 20), "lon": (("j", "i"), east + north - 54)}
    return xarray.Dataset({"hs": (("time", "j", "i"), hs)}, places)


def unstructured(hs):
    return curvilinear(hs).stack(n=("j", "i")).reset_index("n").drop_vars(["j", "i"]).transpose("n", "time")


def run(out="out", *, path="grid.nc", head=(), report=False, **keys):
    study = {"data": {"path": path}, "sites": keys, "highest": {}, "screening": {"skip": ["all"]}}
    return seaway.run(study | dict(head), out=out, report=report)


def statuses(results):
    return results["all_sites"]["statuses"]


def tops(results):
    return [site["values"].get("1-year hs (m)") for site in results["sites"]]


def sea_tops(hs):
    return hs.max(axis=0)[np.isfinite(hs[0])].tolist()


@pytest.mark.parametrize("make", [regular, curvilinear, unstructured])
def test_the_netcdf_file_has_every_value_at_its_point(hs, make):
    hs[5, 2, 2] = 16
    (source := make(hs)).to_netcdf("grid.nc")
    assert run()["all_sites"]["grid"] == make.__name__
    top = source["hs"].max("time").values
    known = np.where(top > 15, np.nan, top)
    with xarray.open_dataset("out/sites.nc") as file:
        assert file["return_period"].values.tolist() == [1, 50] and file["hs"].dims[0] == "return_period"
        np.testing.assert_array_equal(file["hs"], [known, 2 * known])
        np.testing.assert_array_equal(file["hs_lower"], [known - 1, known - 1])
        np.testing.assert_array_equal(file["hs_upper"], [known + 1, known * np.nan])
        np.testing.assert_array_equal(file["hs_halved"].sel(return_period=1), known / 2)
        for ours, theirs in (("latitude", "lat"), ("longitude", "lon")):
            np.testing.assert_array_equal(file["hs"][ours], source[ours if make is regular else theirs])
        meanings = np.array(file["status"].flag_meanings.split())[file["status"].values]
        assert (meanings == np.select([np.isnan(top), top > 15], ["land", "failed"], "computed")).all()
        assert file["kind_of_sea"].flag_meanings == "calm very_rough"
        for name in ("kind_of_sea", "serious", "serious_codes"):
            np.testing.assert_array_equal(file[name], np.where(np.isnan(known), np.nan, known > 4))
    with netCDF4.Dataset("out/sites.nc") as file:  # What the CF conventions ask for.
        assert file.Conventions == "CF-1.8" and "Do not design" in file["hs_halved"].comment
        assert (file["hs"].units, file["latitude"].units, file["hs_lower"].confidence_level) == (
            *("m", "degrees_north", 0.9),
        )
        assert "units" not in file["load"].ncattrs() and file["load"].units_as_given == "kN-m"
        assert set(file["hs"].ancillary_variables.split()) <= file.variables.keys()
        assert not any("_FillValue" in file[name].ncattrs() for name in file.dimensions)
        assert file["hs"][0].mask.sum() == 3 and not np.isnan(file["hs"][:].data).any()


def test_the_tables_and_the_report_keep_every_notice_without_folders(hs):
    regular(hs).to_netcdf("grid.nc")
    results = run(report=True)
    assert tops(results) == sea_tops(hs) and not Path("out/sites").exists()
    assert {site["folder"] for site in results["sites"]} == {None}
    table, text = (
        pd.read_parquet("out/sites.parquet"),
        pd.read_csv("out/sites.csv"),
    )
    assert list(table) == list(text)
    pd.testing.assert_frame_equal(table.iloc[:, :-2], text.iloc[:, :-2], check_dtype=False, rtol=1e-14)
    rough = table[table["1-year hs (m)"] > 4]
    for notices in (pd.read_parquet("out/site-notices.parquet"), results.tables()["site-notices"]):
        assert notices["name"].tolist() == rough["name"].tolist() and notices["serious"].all()
        assert notices["text"].tolist() == [f"Hs reaches {top:.2f} m." for top in rough["1-year hs (m)"]]
    assert results["all_sites"]["notices"] == {"rough": {"sites": len(rough), "serious": len(rough)}}
    assert [notice["code"] for notice in results["notices"]] == ["site-notices", "rough"]
    page = Path("out/report.html").read_text("utf-8")
    assert page.count("Land is beige") >= 3 and "analysis-failed" not in page


def test_an_area_across_the_seam_of_the_file_is_one_piece(hs):
    regular(hs, [0, 60, 120, 180, 240, 300.0]).to_netcdf("grid.nc")
    run(area=[54, 55, -60, 60], folders=False)
    with xarray.open_dataset("out/sites.nc") as file:
        assert file["longitude"].values.tolist() == [-60, 0, 60]
        np.testing.assert_array_equal(file["hs"][0], hs.max(axis=0)[2:, [5, 0, 1]])


def test_the_results_of_another_area_or_quantity_are_kept(hs, monkeypatch):
    regular(hs).to_netcdf("grid.nc")
    for area in ([54, 54, 0, 0], [54, 54, 0, 0], [55, 55, 0, 0]):
        run(area=area, folders=False)
    assert len(list(Path("out/earlier").glob("*/sites.nc"))) == 1
    monkeypatch.setattr(Highest, "run", lambda *_: Findings(design_values=[DesignValue("tp", 9.0)]))
    run(area=[55, 55, 0, 0], folders=False, head={"seed": 1})
    assert len(list(Path("out/earlier").glob("*/sites.nc"))) == 2


def test_nodes_in_one_place_are_one_site(hs):
    unstructured(hs).isel(n=[7, 8, 7, 4]).to_netcdf("grid.nc")
    assert statuses(run(folders=False)) == {"done": 2}
    with xarray.open_dataset("out/sites.nc") as file:
        np.testing.assert_array_equal(file["hs"][0], hs.max(axis=0).ravel()[[7, 8, 7, 4]])


def test_who_gets_folders(hs):
    regular(hs).isel(latitude=[3, 4], longitude=[0, 1]).to_netcdf("grid.nc")

    def folders(**keys):
        return {site["folder"] is not None for site in run(**keys)["sites"]}

    assert folders() == {True} and folders(folders=False) == {False}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("seaway.study.division.FEW", 3)
        assert folders() == {False}
        assert folders(head={"format": 1}) == folders(folders=True) == folders(reports=True) == {True}
    with pytest.raises(seaway.SeawayError, match="go into the folders"):
        run(folders=False, reports=True)


def test_a_station_is_one_site_and_not_every_point(hs):
    unstructured(hs).to_netcdf("grid.nc")
    results = run(None, head={"data": {"path": "grid.nc", "station": 8}})
    assert tops(results) == [hs[:, 1, 1].max()]


def test_a_rerun_reads_nothing_while_the_files_stay_and_then_does_what_changed(hs, monkeypatch):
    regular(hs).to_netcdf("grid.nc")
    run(area=[54, 54.5, 0, 5], folders=False)
    first = run()
    assert statuses(first) == {"done": 16, "unchanged": 12}
    files = {name: Path("out", name).read_bytes() for name in ("sites.nc", "site-notices.csv")}
    with monkeypatch.context() as patch:
        patch.setattr("seaway.study.data.record_of", None)
        again = run()
    assert statuses(again) == {"unchanged": 28} and tops(again) == tops(first)
    assert files == {name: Path("out", name).read_bytes() for name in files}
    hs[:, 3, 3] *= 1.1
    regular(hs).isel(longitude=slice(1, None)).to_netcdf("grid.nc")
    changed = run()
    assert statuses(changed) == {"done": 1, "unchanged": 22} and tops(changed) == sea_tops(hs[..., 1:])
    assert statuses(run(head={"seed": 1})) == {"done": 23}


@pytest.mark.parametrize("mishap", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left on device")])
def test_no_finished_point_is_lost_when_writing_stops_in_mid_line(hs, monkeypatch, mishap):
    regular(hs).to_netcdf("grid.nc")
    monkeypatch.setattr("seaway.study.sites.stores._LOGS", 1)
    opened = Path.open

    def cut(path, mode="r", *more, **keys):
        if mode == "ab" and len(RUNS) == 10:
            with opened(path, "r+b") as file:  # The ninth line loses its end.
                file.truncate(path.stat().st_size - 30)
            raise mishap
        return opened(path, mode, *more, **keys)

    with monkeypatch.context() as patch, pytest.raises((KeyboardInterrupt, seaway.SeawayError)) as stop:
        patch.setattr(Path, "open", cut)
        run()
    assert isinstance(mishap, KeyboardInterrupt) or "No space left" in str(stop.value)
    results = run()
    assert statuses(results) == {"done": 20, "unchanged": 8} and tops(results) == sea_tops(hs)
    assert statuses(run()) == {"unchanged": 28}


def test_a_point_that_kills_its_workers_costs_no_other(hs):
    regular(hs).to_netcdf("grid.nc")

    def pool(function, batches):
        for index, batch in reversed(list(enumerate(batches))):
            deadly = "54.5, 1" in batch.sites.names() if hasattr(batch, "sites") else False
            yield index, Lost("it died.") if deadly else function(batch)

    with pooled(pool):
        results = run()
    assert statuses(results) == {"done": 27, "crashed": 1} and results["sites"][17]["error"] == "it died."
    assert tops(results) == [*sea_tops(hs)[:17], None, *sea_tops(hs)[18:]]
    assert statuses(run()) == {"done": 1, "unchanged": 27}


@pytest.mark.parametrize("folders", [False, True])
def test_a_batch_that_is_dealt_again_keeps_what_the_dead_worker_did(hs, folders):
    regular(hs).to_netcdf("grid.nc")

    def twice(function, items):
        for index, item in enumerate(items):
            time.sleep(0.02)  # The clock of a file system ticks slowly.
            function(item)
            yield index, function(item)

    with pooled(twice):
        first, again = (run(area=[54, 54, 0, 2], folders=folders) for _ in range(2))
    assert (statuses(first), statuses(again), len(RUNS)) == ({"done": 3}, {"unchanged": 3}, 3)


@pytest.mark.parametrize("folders", [False, True])
def test_the_caller_writes_for_workers_that_cannot_see_the_folder(hs, folders):
    regular(hs).to_netcdf("grid.nc")

    def pool(function, items):
        for index, item in enumerate(items):
            hidden = Path("out").exists() and Path("out").rename("hidden")
            result = function(item)
            assert not Path("out").exists()
            hidden and hidden.rename("out")
            yield index, result

    with pooled(pool):
        first, again = (run(area=[54, 54, 0, 2], folders=folders) for _ in range(2))
    assert (statuses(first), statuses(again)) == ({"done": 3}, {"unchanged": 3})
    assert tops(first) == tops(again) == sea_tops(hs)[22:25] and not list(Path("out").glob(".*running*"))


def test_very_many_points_stand_in_parquet_alone_and_python_still_has_their_rows(hs, monkeypatch):
    regular(hs).to_netcdf("grid.nc")
    listed = run()
    monkeypatch.setattr(summary, "MOST_LISTED", 5)
    monkeypatch.setattr("seaway.study.sites.report.MOST_SHOWN", 5)
    monkeypatch.setattr("seaway.study.sites.parquet.ROWS_A_GROUP", 3)
    new = run("large")
    assert "sites" not in json.loads(Path("large/results.json").read_text()) and not list(
        Path("large").glob("*.csv")
    )
    for results in (new, seaway.load("large")):
        assert results["sites"] == listed["sites"]
        assert results.tables()["site-notices"].equals(pd.read_parquet("out/site-notices.parquet"))
    assert results.plot(Figure().subplots()).collections[0].get_array().tolist() == [
        2 * top for top in sea_tops(hs)
    ]


def test_a_missing_library_is_named_before_the_work(hs, monkeypatch):
    regular(hs).to_netcdf("grid.nc")
    monkeypatch.setattr(summary, "find_spec", lambda name: None)
    with pytest.raises(seaway.SeawayError, match=r"needs pyarrow.*seaway\[netcdf\]"):
        run()
    assert not RUNS
    old = run(head={"format": 1}, area=[54, 54, 0, 1])  # It worked without, and still does.
    assert statuses(old) == {"done": 2} and "no-parquet" in [notice["code"] for notice in old["notices"]]


@pytest.mark.parametrize("chunks", [(60, 2, 2), (1, 5, 6), None])
def test_tiles_and_probes_of_any_storage_give_the_same(hs, monkeypatch, chunks):
    regular(hs).to_netcdf("grid.nc", encoding={"hs": {"chunksizes": chunks}})
    monkeypatch.setattr(grids, "_CHEAP_BYTES", 0)
    monkeypatch.setattr("seaway.reading.grid_masks._BOX_BYTES", 2000)
    monkeypatch.setattr(sites, "USUAL_BYTES", 4 * 8 * len(TIME))
    monkeypatch.setattr(sites, "MOST_BYTES", 12 * 8 * len(TIME))
    opened = []
    monkeypatch.setattr(grid_chunks, "open_grid", lambda file: opened.append(1) or grids.open_grid(file))
    assert tops(run(None)) == sea_tops(hs) and len(opened) == (9 if chunks == (60, 2, 2) else 3)


def test_an_area_within_wide_chunks_is_read_at_once(hs, monkeypatch):
    regular(hs).to_netcdf("grid.nc", encoding={"hs": {"chunksizes": (1, 5, 6)}})
    monkeypatch.setattr(sites, "MOST_BYTES", 6 * 8 * len(TIME))
    monkeypatch.setattr(sites, "USUAL_BYTES", 1)
    assert set(sites.grid_in(["grid.nc"], (54.5, 55.5, 3, 4)).tiles) == {0}


def test_a_tile_holds_whole_chunks_unless_one_is_too_large():
    assert tile_shape((100, 100), (4, 4), least=50, most=400) == (4, 12)
    assert tile_shape((100, 10), (1, 1), least=50, most=400) == (5, 10)
    assert tile_shape((721, 1440), (721, 1440), least=50, most=400) == (1, 400)


def read_alike(source, points):
    def described(point):
        record = seaway.read(source, location=point)
        return data_checksum(record), record.warnings, record.account, record.sources, record.state_hours

    with grid_chunks.reading_together(points):
        together = [described(point) for point in points]
    return together == [described(point) for point in points]


def test_a_chunk_gives_the_records_of_single_reads_from_archives_and_unlike_grids(hs):
    waves = regular(hs)
    waves.isel(time=slice(30)).to_netcdf("a.nc")
    waves.isel(time=slice(30, None)).where(waves.latitude < 56).to_netcdf("b.nc")  # Ice in the north.
    waves.rename(hs="wind_speed").assign_coords(longitude=LONGITUDE + 0.2).to_netcdf("wind.nc")
    with zipfile.ZipFile("waves.zip", "w") as archive:
        archive.write("a.nc"), archive.write("b.nc")
    assert read_alike(["waves.zip", "wind.nc"], [(56.0, 1.0), (55.0, 3.0)])


@pytest.mark.parametrize("name", ["ERA5_DutchCoast.nc", "CMEMS_DutchCoast_*.nc"])
def test_a_chunk_gives_the_records_of_single_reads_from_real_grids(data, name):
    source = data("netcdf") / name
    assert read_alike(source, seaway.sea_points(source)[::50][:3])


def test_the_netcdf_file_is_the_same_for_a_user_whose_temporary_folder_is_outside_ascii(hs, monkeypatch):
    """On Windows the library cannot write there. Here the folder is absent, to the same effect."""
    regular(hs).to_netcdf("grid.nc")
    run("usual")
    monkeypatch.setattr("tempfile.gettempdir", lambda: "Bjørn")
    run("Bølger")
    with (
        xarray.open_dataset("usual/sites.nc") as usual,
        xarray.open_dataset(Path("Bølger/sites.nc").rename("a.nc")) as other,
    ):
        xarray.testing.assert_identical(usual, other)
