"""Real records, names and units, and the account of a reading."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import seaway
from seaway.reading.responses import read_response


def test_dataset_a(dataset):
    record = dataset("A")
    assert (len(record), record.state_hours, record.variables) == (82_805, 1, ("hs", "tz"))
    assert record.observed_years == pytest.approx(82_805 / 8766)
    assert record.time[0] == np.datetime64("1996-01-01T00")


@pytest.mark.parametrize(
    ("name", "variables", "rows"),
    [
        ("benchmark/Cr.txt", ("hs", "tz"), 93_571),
        ("benchmark/D-one-year.txt", ("wind_speed", "hs"), 8760),
        ("hindcast/coastdat2-2014.csv", ("wind_speed", "hs", "tz"), 8760),
        ("hindcast/us-west-coast-1995.csv", ("hs", "tp", "wave_direction"), 8748),
        ("wafo/atlantic.dat", ("column_1",), 582),
        ("wafo/sn.dat", ("column_1", "column_2"), 40),
    ],
)
def test_real_records_read_without_options(data, name, variables, rows):
    record = seaway.read(data(name))
    assert (record.variables, len(record), record.weights) == (variables, rows, None)


def test_submitted_contours_read_by_their_headers(data):
    for path in data("benchmark/contours").glob("*/*.txt"):
        record, values = seaway.read(path), np.loadtxt(path, delimiter=";", skiprows=1)
        other = "tz" if path.stem.split("_")[-2].lower() in "abc" else "wind_speed"
        assert set(record.variables) == {"hs", other} and record.time is None
        np.testing.assert_array_equal(
            [np.nanmax(record[name]) for name in record.variables], values.max(axis=0)
        )


def test_units_become_si():
    record = seaway.read({"Hs (ft)": [10], "wind speed [kn]": [20], "surge (cm)": [50], "p (hPa)": [1000]})
    values = {name: (record[name][0], record.unit(name)) for name in record.variables}
    assert values == {
        "hs": (3.048, "m"),
        "wind_speed": (pytest.approx(10.28889), "m/s"),
        "surge": (0.5, "m"),
        "p": (1000, "hPa"),
    }
    assert seaway.read({"hs": [150]}, units={"hs": "cm"})["hs"][0] == 1.5


def test_sentinels_count_only_where_they_cannot_be_measurements():
    record = seaway.read(
        {"hs (cm)": [99, 9999, 150], "mwd": [99, 999, 10], "depth": [95, 99, 104], "surge": [0.1, -999, 0.4]}
    )
    np.testing.assert_array_equal(
        list(record.columns.values()),
        [[0.99, np.nan, 1.5], [99, np.nan, 10], [95, 99, 104], [0.1, np.nan, 0.4]],
    )


def test_marks_of_ones_own(file):
    record = seaway.read(file("hs,tz\n1,5\n0,bad\n2,6\n"), missing=[0, "bad"])
    np.testing.assert_array_equal([record["hs"], record["tz"]], [[1, np.nan, 2], [5, np.nan, 6]])


def test_impossible_values_are_reported_with_their_line(file):
    with pytest.warns(seaway.SeawayWarning) as caught:
        record = seaway.read(file("hs,tz\n1,5\n-0.5,5\n45,9\n9,3\n"))
    np.testing.assert_array_equal(record["hs"], [1, np.nan, np.nan, 9])
    assert "2 impossible values of Hs, such as -0.5 in line 3" in str(caught[0].message)
    assert "steeper than breaking" in str(caught[1].message)


def test_a_second_period_is_not_chosen_in_silence():
    record = seaway.read({"hs": [1], "Tm02": [5], "APD": [6]})
    assert "tz" not in record and "--column tz=" in record.warnings[0]


def test_inspect(cli, data):
    path = data("ndbc/46097h201908qc.txt")
    found = cli("inspect", path, "--json").json()
    assert (found["rows"], found["states"], found["state_hours"]) == (4464, 744, 1)
    assert (found["start"], found["end"]) == ("2019-08-01T00:00:00Z", "2019-08-31T23:50:00Z")
    assert [found["variables"]["hs"][key] for key in ("source", "count", "max")] == ["WVHT", 744, 3.31]
    assert found["coverage"][0]["months"] == [0] * 7 + [1] + [0] * 4
    assert {"column": "hs", "count": 3720, "reason": "marked as missing"} in found["dropped"]
    assert "Coverage of hs" in cli("inspect", path).out
    assert "at 4 Hz" in cli("inspect", data("wafo/sea.dat"), "--signal").out


def test_the_report_carries_the_account(cli, sea_file, file):
    lines = sea_file.read_text().splitlines()
    path = file("\n".join([*lines[:-1], lines[-1].partition(",")[0] + ",-999,5.0000", ""]))
    cli("contour", path, "--model", "omae2020-hs-tz", "--method", "iform", "--out", "out")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "Coverage of Hs" in page and "marked as missing" in page
    stored, shown = (
        json.loads(Path("out/results.json").read_text())["data"],
        cli("inspect", path, "--json").json(),
    )
    assert (
        stored["dropped"] == shown["dropped"] == [{"column": "hs", "count": 1, "reason": "marked as missing"}]
    )


def test_the_command_line_takes_the_options(cli, file):
    path = file("when;H\n01/02/2003 12:00;100\n02/02/2003 12:00;x\n03/02/2003 12:00;300\n")
    options = [
        "--column",
        "hs=H",
        "--unit",
        "hs=cm",
        "--day-first",
        "--time-zone",
        "+02:00",
        "--missing",
        "x",
    ]
    found = cli("inspect", path, "--json", *options, "--observed-years", 2).json()
    assert (found["start"], found["variables"]["hs"]["mean"]) == ("2003-02-01T10:00:00Z", 2)
    assert found["observed_years"] == pytest.approx(2)


def test_records_travel_to_workers(data):
    record = pickle.loads(pickle.dumps(seaway.read(data("ndbc/46097-realtime.txt"))))
    assert record.select(["wind_speed"]).state_hours == 1 / 6


def test_a_response_operator(data, file):
    operator = read_response(path := data("rao/rm3-float-heave.dat"))
    period, amplitude, phase = np.loadtxt(path)[::-1].T
    np.testing.assert_allclose(
        [operator.omega, operator.amplitude, operator.phase], [2 * np.pi / period, amplitude, phase]
    )
    path = file("0.1 1.0 90\n0.2 0.5 180\n")
    with pytest.raises(seaway.SeawayError, match="first_column"):
        read_response(path)
    operator = read_response(path, first_column="Hz", phase_unit="deg")
    np.testing.assert_allclose([operator.omega, operator.phase], np.pi * np.array([[0.2, 0.4], [0.5, 1]]))


def test_an_operator_among_other_columns(file):
    operator = read_response(
        file("Phase (deg),note,RAO,depth,Frequency (Hz),\n90,a,1.5,30,0.1,\n0,b,2,30,0.2,\n")
    )
    np.testing.assert_allclose(
        [operator.omega, operator.amplitude, operator.phase],
        [[0.2 * np.pi, 0.4 * np.pi], [1.5, 2], [np.pi / 2, 0]],
    )
