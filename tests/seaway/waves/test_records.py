"""Cleaning, individual waves and the command, on records whose truth is known."""

import pickle
from pathlib import Path

import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import interpolate, linalg

import seaway
from seaway import SeawayError, SeawayWarning, waves
from seaway.waves import Elevation, gap_filling
from seaway.waves.individual import DEFINITIONS

SEA = seaway.spectrum("jonswap", hs=6, tp=10, cutoff=2.4)


def saved(values, step=0.4, name="record.dat"):
    np.savetxt(name, np.column_stack([np.arange(len(values)) * step, values]), fmt="%.4f")
    return name


def with_freak(step, samples):
    """A sea with a crest of 1.8 hs, in the most likely shape of one."""
    x = waves.simulate(SEA, samples, step=step, seed=1).values.copy()
    near = np.arange(-60, 61)
    x[5000 + near] += (10.8 - x[5000]) * SEA.covariance(near * step) / SEA.moment(0)
    return x


@pytest.mark.parametrize("step", [0.1, 0.4, 0.78, 1.25])
def test_spikes_go_and_a_freak_wave_stays(step):
    x = with_freak(step, 12_000)
    assert len(Elevation(values=x, step=step).cleaned().removed) == 0
    spikes = [0, 700, 3000, 3001, 5002, 7999, *range(9000, 9012), 11_999]
    x[spikes] = 40
    x[700], x[8000:8500] = -35, np.nan
    with pytest.warns(SeawayWarning, match="Spikes"):
        assert Elevation(values=x + 100, step=step).cleaned().removed.tolist() == spikes


def test_a_run_of_spikes_goes_at_high_tide():
    x = waves.simulate(SEA, 40_000, step=0.5, seed=2).values / 10 + 4 * np.sin(np.arange(40_000) / 14_000)
    x[3000:3006] += 5
    with pytest.warns(SeawayWarning, match="Spikes"):
        assert Elevation(values=x, step=0.5).cleaned().removed.tolist() == list(range(3000, 3006))


def test_a_channel_logged_on_every_other_row_has_its_spectrum():
    record = waves.simulate(SEA, 8000, step=0.25, seed=2)
    whole, found = record.spectrum(), record.without(np.arange(1, 8000, 2)).spectrum()
    assert [found.hm0, found.tm02] == approx([whole.hm0, whole.tm02], rel=1e-3)


def test_a_storm_or_a_wave_group_in_a_calm_record_stays():
    x = waves.simulate(SEA, 20_000, step=0.5, seed=2).values * 0.01
    x[4000:6000] *= 100
    x[10_000:10_200] += 5 * np.hanning(200) ** 4 * np.cos(np.arange(200) * 0.4)
    assert len(Elevation(values=x, step=0.5).cleaned().removed) == 0


def test_the_command_on_a_faulty_record(cli):
    x = with_freak(0.4, 20_000)
    x[12_000:15_000] = np.nan
    clean = Elevation(values=x.copy(), step=0.4)
    x[[2999, 5003, 8999, 9000, 19_999]], x[500:600] = 27.5, 0.0
    result = cli("waves", saved(x + 3), "--json").json()
    found, codes = result["waves"], {notice["code"] for notice in result["notices"]}
    assert [found["hm0"], found["tm02"]] == approx([4 * np.nanstd(clean.values), SEA.tm02], rel=0.02)
    assert found["count"] == approx(len(clean.waves()), abs=10)
    assert (found["max_crest"], found["missing"], found["removed"]) == (approx(10.8, rel=0.03), 3000, 105)
    assert codes >= {"spike", "signal-gaps", "freak-wave", "stuck"} and "general" not in codes
    assert (
        Path("seaway-out/report.html").read_text(encoding="utf-8").count("<figure") == 9
    )  # Two are screening's.
    assert seaway.load("seaway-out/waves-spectrum.json").hm0 == approx(found["hm0"])
    assert seaway.run("seaway-out/study.toml")["waves"] == found


def doubts(x, **options):
    study = {
        "data": {"path": {"eta": x}, "rate": 2.5},
        "waves": {"simulations": 0, "exact": False, **options},
    }
    return " ".join(seaway.run(study)["warnings"])


def test_faults_that_are_kept_are_named():
    x = waves.simulate(SEA, 9000, step=0.4, seed=8).values
    assert doubts(x) == ""
    index = np.arange(len(x))
    held = x[np.where(index % 40 < 7, index // 40 * 40, index)]
    assert "Dropouts" in doubts(held) and "breaking" not in doubts(held)
    assert "Dropouts" not in doubts(held, outliers="strict")
    assert "level probably shifted" in doubts(x + 5 * np.exp(-(((index - 4000) / 130) ** 4)), detrend="mean")
    assert "beyond breaking" in doubts(3 * x)
    assert "The level jumps" in doubts(x + 20 * (index > 6000))
    assert "removes part of the waves" in doubts(x, detrend=10)
    assert "cutoff drops" in doubts(x, cutoff=0.6) and "freak" not in doubts(x, cutoff=0.6)
    x = with_freak(0.4, 9000)
    x[5002:5100] = np.nan
    assert "that a gap or an end cuts" in doubts(x)


def test_a_tide_is_removed_with_a_warning(cli):
    x = waves.simulate(SEA, 30_000, step=1, seed=3).values
    result = cli("waves", saved(x + 3 * np.sin(np.arange(30_000) / 7100), 1), "--json", "--no-report").json()
    assert result["waves"]["hm0"] == approx(4 * x.std(), rel=1e-3)
    assert "tide" in result["warnings"][0]


@pytest.mark.parametrize(
    "options",
    [
        ["--outliers", "strict", "--transform", "hermite", "--definition", "minimum-to-minimum"],
        ["--method", "welch", "--detrend", "200", "--cutoff", "2", "--definition", "crest-to-crest"],
    ],
)
def test_options_of_the_command(cli, options):
    x = waves.simulate(SEA, 6000, step=0.4, seed=4).values
    assert cli("waves", saved(x), "--json", "--exact", "none", *options).json()["waves"]["hm0"] == approx(
        4 * x.std(), rel=0.02
    )


def test_a_regular_wave_has_its_statistics(cli):
    found = cli("waves", saved(np.sin(np.arange(4000) * np.pi / 10 + 0.1)), "--json").json()["waves"]
    assert [found["hm0"], found["tp"], found["mean_period"]] == approx([np.sqrt(8), 8, 8], rel=0.01)


def test_refusals_of_the_command(refused):
    x = waves.simulate(SEA, 2000, step=0.4, seed=4).values
    assert "too short" in refused("waves", saved(x[:50]))
    assert "constant" in refused("waves", saved(0 * x))
    assert "too short for a max_lag" in refused("waves", saved(x), "--max-lag", 5000)
    np.savetxt("bare.dat", x)
    assert "rate" in refused("waves", "bare.dat")
    np.savetxt(
        "uneven.dat", np.column_stack([np.cumsum(np.random.default_rng(0).uniform(0.2, 0.6, 2000)), x])
    )
    assert "uneven" in refused("waves", "uneven.dat")


def test_times_and_units():
    time = np.arange(3000) / 1.28
    kept = (time < 500) | (time > 800)
    signal = seaway.Signal(
        channels={"wind": time[kept], "eta": 100 * np.sin(time[kept])},
        time=time[kept].round(2),
        units={"eta": "cm"},
    )
    record = waves.elevation(signal)
    assert record.step == approx(1 / 1.28, rel=1e-5)
    assert record.values == approx(np.where(kept, np.sin(time), np.nan), nan_ok=True)
    uneven = np.cumsum(np.random.default_rng(0).uniform(0.1, 0.3, 500))
    record = waves.elevation(seaway.Signal(channels={"x": np.sin(uneven)}, time=uneven), resample=0.2)
    assert record.values == approx(np.sin(record.time), abs=1e-3)


def test_scattered_and_long_gaps_do_not_bias_the_spectrum():
    record = waves.simulate(SEA, 40_000, step=0.4, seed=5)
    holes = np.random.default_rng(0).random(40_000) < 0.02
    holes[10_000:11_000] = True
    whole, found = record.spectrum(), record.without(holes).spectrum()
    assert [found.hm0, found.tm02] == approx([whole.hm0, whole.tm02], rel=0.01)


def test_conditional_simulation_is_the_dense_formula():
    whitening = np.array([1, -0.9, 0.3, 0, 0, 0, 0, 0, 0, 0, 0])
    taps = np.correlate(whitening, whitening, "full")[10:]
    covariance = linalg.toeplitz(np.fft.irfft(np.abs(np.fft.rfft(whitening, 1024)) ** -2)[:60])
    u, holes = (
        np.random.default_rng(0).standard_normal(60),
        np.isin(np.arange(60), [0, 5, 6, 9, *range(20, 45), 59]),
    )
    gain = covariance[holes][:, ~holes] @ np.linalg.inv(covariance[~holes][:, ~holes])
    mean, _, factor = gap_filling._conditional(np.where(holes, np.nan, u), taps, np.random.default_rng(0))
    assert mean == approx(gain @ u[~holes], abs=1e-8)
    variances = np.diag(covariance[holes][:, holes] - gain @ covariance[~holes][:, holes])
    assert gap_filling._inverse_diagonal(factor)[20:-20] == approx(variances)


def test_reconstruction_covers_the_truth_and_keeps_the_sea():
    record = waves.simulate(attrs.evolve(SEA, cutoff=7), 20_000, step=0.4, seed=6)
    holes = np.arange(20_000) % 100 < 6
    holes[8000:11_000] = True
    found = pickle.loads(pickle.dumps(record.without(holes).reconstructed(seed=1)))
    true, short = record.values[holes], (found.positions < 8000) | (found.positions >= 11_000)
    assert np.mean(((found.lower < true) & (true < found.upper))[short]) == approx(0.954, abs=0.03)
    assert np.array_equal(found.record.values[~holes], record.values[~holes])
    filled = Elevation(values=found.record.values[8000:11_000], step=0.4).spectrum()
    assert (filled.hm0, filled.tm02) == (approx(6, rel=0.15), approx(record.spectrum().tm02, rel=0.07))
    partly = record.without(holes).reconstructed(longest=5, seed=1).record
    assert np.isnan(partly.values).sum() == 3006


def test_the_definitions_on_a_drawn_record():
    record = Elevation(values=[1, -1, -3, 1, 4, 2, 3, -1, -2, 0, -1, 1, 5, -5, 5], step=1)
    down, up = record.waves(level=0), record.waves("upcrossing", level=0)
    assert (down.start.tolist(), down.period.tolist(), down.height.tolist()) == (
        [0.5, 6.75],
        [6.25, 5.75],
        [7, 7],
    )
    assert (up.period.tolist(), up.height.tolist()) == ([7.75, 3], [6, 10])
    assert (down.crest_front_period[0], down.crest_back_period[0]) == (1.25, 2.75)
    assert (down.trough_front_period[0], down.trough_back_period[0], down.crest_period[0]) == (1.5, 0.75, 4)
    assert down.steepness[0] == approx(2 * np.pi * 7 / (9.81 * 6.25**2))
    assert down.crest_front_steepness[0] == approx(2 * np.pi * 4 / (9.81 * 6.25 * 1.25))
    assert record.waves("crest-to-crest", level=0).period.tolist() == [8]
    assert record.waves("trough-to-trough", level=0).period.tolist() == [6, 5]
    assert record.waves("maximum-to-maximum").height.tolist() == [2, 5, 1]
    assert record.waves("minimum-to-minimum").half_period.tolist() == [2, 1, 1, 2]
    assert record.waves("minimum-to-minimum", threshold=1.5).height.tolist() == [7, 7]
    assert Elevation(values=[0, 1, 0, 0, -1], step=1).crossings(level=0) == ([0], [3])


@given(
    st.lists(st.sampled_from([-2, -1, 0, 1, 2, 3, np.nan]), max_size=60), st.sampled_from(sorted(DEFINITIONS))
)
def test_a_gap_splits_the_record(values, definition):
    x = np.array(values * 2 + [1, -1, 2, -2, 1, -1, 1], dtype=float)
    found = Elevation(values=x, step=1).waves(definition, level=0)
    parts = [
        Elevation(values=part, step=1).waves(definition, level=0)
        for part in np.split(x, np.flatnonzero(np.isnan(x)))
    ]
    assert found.height.tolist() == np.concatenate([part.height for part in parts]).tolist()
    assert np.all(found.period > 0) and np.all(found.height > 0)


def test_refining_in_blocks_equals_one_spline():
    record = waves.simulate(SEA, 70_000, step=1, seed=7)
    fine = interpolate.CubicSpline(record.time, record.values)(np.arange(4 * 69_999 + 1) / 4)
    found, expected = record.waves(level=0, refine=4), Elevation(values=fine, step=0.25).waves(level=0)
    assert np.allclose([found.height, found.period], [expected.height, expected.period])


@pytest.mark.parametrize("values", [[], [1.0], [2.0] * 99, [np.nan] * 9, range(99)])
def test_records_without_waves(values):
    record = Elevation(values=values, step=1)
    assert [
        len(record.waves(definition, refine=2)) for definition in ("upcrossing", "maximum-to-maximum")
    ] == [0, 0]
    with pytest.raises(SeawayError):
        record.spectrum()
