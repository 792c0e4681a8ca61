import numpy as np
import pandas as pd
import pytest

import seaway
from seaway import SeawayError, climate
from seaway.climate.calibration import major_axis
from seaway.climate.correction import fit_correction
from seaway.climate.skill import paired, skill_of, storm_peaks
from seaway.study.demo import demo_study

OBSERVED, MODEL = np.array([1, 1.5, 2.2, 3, 4.1, 5.5]), np.array([1.1, 1.3, 2.1, 2.5, 3.7, 4.6])


@pytest.fixture(scope="module")
def truth():
    return pd.DataFrame(demo_study()["data"]["path"])[["time", "hs", "tz"]].iloc[: 4 * 2922]


def test_the_skill_is_that_of_modelskill():
    expected = {"bias": -0.33333, "rmse": 0.46188, "correlation": 0.99542, "scatter_index": 0.11089}
    assert skill_of(MODEL, OBSERVED) == pytest.approx(expected | {"pairs": 6}, abs=5e-6)
    angles = skill_of(np.array([10, 20, 80.0]), np.array([350, 10, 90.0]), is_angle=True)
    assert (angles["bias"], angles["rmse"]) == pytest.approx((6.70495, 14.14214), abs=5e-6)


def test_the_fits_worked_by_hand():
    fits = [fit_correction("hs", form, MODEL, OBSERVED) for form in ("linear", "power")]
    found = [(fit.a, fit.b) for fit in (*fits, major_axis("hs", MODEL, OBSERVED))]
    np.testing.assert_allclose(
        found, [(-0.24479, 1.22672), (0.99831, 1.11714), (-0.25919, 1.23236)], atol=5e-6
    )
    assert 0 == fits[0](0) < fits[0](0.1) < fits[0](0.2)


def test_hourly_measurements_are_averaged_over_each_sea_state():
    hours = pd.date_range("2001", periods=12, freq="h")
    buoy = pd.DataFrame({"time": hours, "hs": np.arange(1, 13.0), "wave_direction": [0, 350, 10] * 4})
    model = seaway.read(pd.DataFrame({"time": hours[1::3], "hs": [1, 2, 3, 4.0], "wave_direction": 9.0}))
    measured = seaway.read(buoy.drop([6, 7]))
    np.testing.assert_allclose(paired(model, measured, "hs").observed ** 2, [14 / 3, 77 / 3, 365 / 3])
    np.testing.assert_allclose(np.cos(np.radians(paired(model, measured, "wave_direction").observed)), 1)


def test_noise_in_both_records_biases_neither_the_correction_nor_the_peaks(truth):
    noise = np.random.default_rng(0).lognormal(0, 0.15, (2, len(truth)))
    model, buoy = (seaway.read(truth.assign(hs=truth["hs"] * each)) for each in (0.8 * noise[0], noise[1]))
    found, peaks = climate.calibrate(model, buoy), storm_peaks(paired(model, buoy, "hs"))
    assert found.correction.b == pytest.approx(1.25, abs=0.03)
    assert found.fits.loc["least squares on the pairs", "b"] < 1.2
    assert peaks.model.mean() / peaks.observed.mean() == pytest.approx(0.8, abs=0.025)


def test_withheld_years_expose_a_hindcast_that_changes(truth):
    model = truth.assign(hs=truth["hs"] * np.where(truth["time"].dt.year < 2003, 0.8, 1.0))
    with pytest.warns(seaway.SeawayWarning):
        found = climate.calibrate(model, truth)
    np.testing.assert_allclose(found.withheld["peak_ratio"], [0.8, 0.8, 1, 1.25])
    assert {"correction-fails", "correction-drifts"} <= {notice.code for notice in found.warnings}


def test_a_study_corrects_the_record_for_every_table_and_runs_again(truth, tmp_path):
    truth.iloc[:6000].to_csv(tmp_path / "buoy.csv", index=False)
    model = truth.assign(hs=0.81 * truth["hs"], tz=0.9 * truth["tz"])
    tables = {"extremes": {"return_periods": [10]}, "statistics": {"scatter": []}}
    calibration = {"measured": str(tmp_path / "buoy.csv")}
    found = seaway.run(
        {"data": {"path": model}, "calibration": calibration, **tables}, out=tmp_path / "out", report=False
    )
    assert found["statistics"]["variables"]["hs"]["all"]["max"] == pytest.approx(truth["hs"].max())
    assert found["statistics"]["variables"]["tz"]["all"]["mean"] == pytest.approx(truth["tz"].mean())
    assert seaway.run(tmp_path / "out/study.toml")["extremes"]["levels"] == found["extremes"]["levels"]


def test_records_that_cannot_be_compared_are_refused(truth):
    with pytest.raises(SeawayError, match="0 common times"):
        climate.calibrate(truth.iloc[:1000], truth.iloc[2000:])
    low, high = (seaway.read(truth.assign(wind_speed=4 * truth["hs"]), wind_height=h) for h in (4, 10))
    with pytest.raises(SeawayError, match="height of the other"):
        climate.calibrate(high, low, variable="wind_speed")


def test_half_of_the_sydney_buoy_brings_the_storms_of_the_other_half_nearer(data):
    hindcast, buoy = (
        seaway.screen(seaway.read(data(f"long/{name}-sydney.csv.xz"))).data for name in ("waverys", "nsw")
    )
    ratios = climate.calibrate(hindcast, buoy).withheld["peak_ratio"].unstack()
    assert len(ratios) == 2 and ((ratios["corrected"] - 1).abs() < (ratios["raw"] - 1).abs()).all()
