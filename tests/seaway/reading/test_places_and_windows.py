"""Choosing a station, a point and a stretch of time."""

import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import seaway
from seaway.reading.grids import points_in

TIMES = pd.date_range("2010-02-01", periods=8, freq="h")
WOBBLE = np.random.default_rng(0).normal(0, 0.001, 16)
TWO = pd.DataFrame(
    {
        "time": [*TIMES, *(TIMES + pd.Timedelta(minutes=20))],
        "Station": ["Inner"] * 8 + ["Outer"] * 8,
        "lat": np.repeat([50.0, 51.0], 8) + WOBBLE,
        "lon": -4 + WOBBLE,
        "hs": np.linspace(1, 4, 16),
    }
)


def as_ragged(frame):
    rows = {"time": ("obs", frame["time"]), "hs": ("obs", frame["hs"])}
    names = ("station", ["Inner", "Outer"], {"cf_role": "timeseries_id"})
    sizes = ("station", [8, 8], {"sample_dimension": "obs"})
    places = {"lat": ("station", [50.0, 51]), "lon": ("station", [-4.0, -4])}
    return xr.Dataset(rows | places | {"station_name": names, "row_size": sizes})


def as_matrix(frame):
    places = {"lat": ("station", [50.0, 51]), "lon": ("station", [-4.0, -4]), "station": ["Inner", "Outer"]}
    return xr.Dataset(
        {"hs": (("station", "time"), frame["hs"].to_numpy().reshape(2, 8))}, places | {"time": TIMES}
    )


@pytest.mark.parametrize("form", [pd.DataFrame, as_ragged, as_matrix])
def test_stations_are_never_merged(form):
    with pytest.raises(seaway.SeawayError, match=r"2 stations: 'Inner', 'Outer'.*--station"):
        seaway.read(form(TWO))
    for choice in ({"station": "outer"}, {"location": (51.1, -4)}):
        np.testing.assert_array_equal(seaway.read(form(TWO), **choice)["hs"], TWO["hs"][8:])
    with pytest.raises(seaway.SeawayError, match="unknown station 'Middle'"):
        seaway.read(form(TWO), station="Middle")
    with pytest.raises(seaway.SeawayError, match="111 km from the data"):
        seaway.read(form(TWO), location=(49, -4))


def test_stations_by_number_by_position_alone_and_joined_on_purpose():
    numbered = TWO.assign(Station=np.repeat([62001, 62002], 8))
    np.testing.assert_array_equal(seaway.read(numbered, station=62001)["hs"], TWO["hs"][:8])
    nameless = TWO.drop(columns="Station")
    with pytest.raises(seaway.SeawayError, match="2 points"):
        seaway.read(nameless)
    np.testing.assert_array_equal(seaway.read(nameless, location=(50, -4))["hs"], TWO["hs"][:8])
    with pytest.raises(seaway.SeawayError, match="2 stations"):
        seaway.read(TWO[["time", "Station", "hs"]].rename(columns={"Station": "Name"}))
    renamed = TWO.drop(columns=["lat", "lon"])
    assert len(seaway.read(renamed, keep_where={"Station": ["Inner", "Outer"]})) == 16


def test_a_ship_stays_whole():
    track = {"time": pd.date_range("2010", periods=50, freq="h"), "lat": np.linspace(40, 55, 50)}
    assert len(seaway.read(track | {"lon": np.zeros(50), "hs": np.linspace(1, 2, 50)})) == 50


def test_files_of_different_places_are_not_joined_in_silence(file):
    files = [file(rows.to_csv(index=False), f"{name}.csv") for name, rows in TWO.groupby("Station")]
    assert any(notice.code == "several-places" and notice.serious for notice in seaway.read(files).warnings)


def test_a_zip_of_grids_with_a_point_under_ice(tmp_path):
    def month(name, start, **fields):
        axes = {"time": pd.date_range(start, periods=4, freq="h"), "lat": [65.0, 65.5], "lon": [22.0, 22.5]}
        variables = {key: (tuple(axes), np.ones((4, 1, 1)) * value) for key, value in fields.items()}
        xr.Dataset(variables, axes).to_netcdf(tmp_path / name)
        return tmp_path / name

    months = [
        month("a.nc", "2010-03", u10=[[3, 3], [3, 3]], v10=[[4, 4], [4, 4]]),
        month("b.nc", "2010-03", swh=[[np.nan, 1], [np.nan, 1]], shts=[[np.nan, 0.5], [np.nan, 0.5]]),
        month("c.nc", "2010-06", swh=[[2, 1], [np.nan, 1]], shts=[[1.5, 0.5], [np.nan, 0.5]]),
    ]
    with zipfile.ZipFile(path := tmp_path / "all.zip", "w") as archive:
        for member in months:
            archive.write(member, member.name)
    record = seaway.read(path, location=(65, 22), columns={"hs": "shts"})
    np.testing.assert_array_equal(record["hs"], [np.nan] * 4 + [1.5] * 4)
    assert record.observed_years == pytest.approx(4 / 8766) and record["wind_speed"][0] == 5
    assert [notice.code for notice in record.warnings] == ["vacant-point"]
    assert points_in(str(path)) == [(65, 22), (65, 22.5), (65.5, 22.5)]
    with pytest.raises(seaway.SeawayError, match="on land or under ice"):
        seaway.read(path, location=(65.5, 22))


DAILY = {"time": pd.date_range("2003", "2005-12-31", freq="D"), "hs": 2 + np.sin(np.arange(1096))}


@pytest.mark.parametrize(
    ("options", "days"),
    [
        ({"during": 2004}, 366),
        ({"during": "2003-12/2004-02"}, 91),
        ({"during": ["/2003-01-10", "2005-12-30T00:00/"]}, 12),
        ({"exclude": "2004/"}, 365),
        ({"during": "2004/2005", "exclude": ["2004-02", "2005-03-01"]}, 701),
    ],
)
def test_time_windows_include_both_ends(options, days):
    for source in (DAILY, seaway.read(DAILY)):
        record = seaway.read(source, **options)
        assert len(record) == days and record.observed_years == pytest.approx(days / 365.25)
        assert sum(item.count for item in record.account.dropped) == 1096 - days


@pytest.mark.parametrize(
    ("window", "message"),
    [
        ("2005/2004", "ends before"),
        ("01/02/2004", "no time window"),
        ("2004-13", "no time"),
        (1990, "no row"),
    ],
)
def test_bad_windows(window, message):
    with pytest.raises(seaway.SeawayError, match=message):
        seaway.read(DAILY, during=window)


@pytest.mark.parametrize(("years", "serious"), [(2.1, []), (3, [False]), (20, [True]), (1, [True])])
def test_observed_years_that_contradict_the_times(years, serious):
    record = seaway.read(DAILY, exclude=2004, observed_years=years)
    assert [notice.serious for notice in record.warnings if notice.code == "observed-years"] == serious
    assert record.observed_years == pytest.approx(years)


def test_a_buoy_far_from_the_location():
    one = TWO[:8].drop(columns="Station")
    apart = xr.Dataset(
        {"hs": ("time", one["hs"])}, {"time": TIMES, "lat": one["lat"].values, "lon": one["lon"].values}
    )
    for source in (one, apart):
        assert [notice.code for notice in seaway.read(source, location=(40, -4)).warnings] == ["far-location"]
        assert not seaway.read(source, location=(50.1, -4)).warnings


@pytest.mark.parametrize("separator", [",", " "])
def test_stations_that_differ_in_a_letter_outside_ascii_are_not_merged(file, separator):
    table = TWO[["time", "Station"]].replace({"Inner": "Bø", "Outer": "Bå"}).assign(hs=np.repeat([1, 2], 8))
    path = file(table.to_csv(index=False, sep=separator, date_format="%Y-%m-%dT%H:%M"))
    with pytest.raises(seaway.SeawayError, match="2 stations: 'Bå', 'Bø'"):
        seaway.read(path)
    assert seaway.read(path, station="Bå")["hs"].tolist() == [2] * 8
