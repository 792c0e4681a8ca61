"""Projected storm peaks and direct IFORM, against closed forms, simulated truth and the benchmark."""

import itertools
import json

import attrs
import climates
import numpy as np
import pytest
from climates import observed_responses, responses, simulated
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import seaway
from seaway.plugin import attach
from seaway.plugin.extremes import window_peaks
from seaway_plugins.declusterings.rules import Window
from seaway_plugins.joints.projected_storms import storm_peaks
from seaway_plugins.joints.projected_tails import ladder_levels, regularised


def fitted(record, **options):
    return seaway.joint("projected-peaks", variables=record.variables, **options).fit(record)


def drawn(model, period):
    return seaway.contour("direct-iform").compute(model, return_period=period)


def hourly(step=1, **columns):
    time = np.datetime64("2000-01-01T00:00:00") + np.arange(
        len(next(iter(columns.values())))
    ) * np.timedelta64(step, "h")
    return seaway.Record(columns=columns, time=time, state_hours=step)


def changed(record, **columns):
    return attrs.evolve(record, columns={**record.columns, **columns})


@pytest.fixture(scope="module")
def ocean():
    return simulated(climates.ocean, 6, 1)


@pytest.fixture(scope="module")
def model(ocean):
    return fitted(ocean)


def calm(record):
    """A sheltered site, where most heights are logged as 0."""
    return changed(record, hs=((record["hs"] - 2.5).clip(min=0) / 8).round(2), tz=(record["tz"] / 3).round(1))


def gappy(record):
    random = np.random.default_rng(0)
    weeks = np.repeat(random.random(len(record) // 56 + 1) < 0.6, 56)[: len(record)]
    return record.take(weeks & (random.random(len(record)) < 0.9))


SITES = {
    climate.__name__: lambda climate=climate: simulated(climate, 8, 2) for climate in climates.CLIMATES
} | {
    "one year": lambda: simulated(climates.coast, 1, 2, state_hours=1),
    "sixty years": lambda: simulated(climates.ocean, 60, 2),
    "six-hourly": lambda: simulated(climates.ocean, 3, 2, state_hours=6),
    "calm": lambda: calm(simulated(climates.ocean, 5, 2)),
    "gaps": lambda: gappy(simulated(climates.ocean, 8, 2)),
}


def assert_nested(contours):
    for inner, outer in itertools.pairwise(contours):
        # Where both lie on hs = 0 or on another hard limit, only a step inwards decides.
        points = inner.points + 1e-3 * (inner.points.mean(axis=0) - inner.points)
        assert outer.contains(points[inner.contains(points)]).all()
        assert (outer.points.max(axis=0) > inner.points.max(axis=0)).all()


@pytest.mark.parametrize("site", SITES)
def test_contours_are_nested_never_negative_and_true_to_their_record(site):
    model = fitted(record := SITES[site]())
    contours = [drawn(model, period) for period in (1, 20, 50)]
    assert_nested(contours)
    for contour in contours:
        assert contour.points.min() >= 0
        assert not [text for text in contour.warnings if "impossible" in text or "contradict" in text]
    # Peaks scatter by about 15% over the root of the years.
    level = observed_responses(record)[0]
    assert responses(contours[0])[0].max() == pytest.approx(level, rel=0.15 / record.observed_years**0.5)


@pytest.mark.parametrize("name", ["A", "B", "C", "D-one-year"])
def test_contours_of_the_benchmark_are_nested_and_never_negative(dataset, name):
    model = fitted(dataset(name))
    contours = [drawn(model, period) for period in (1, 20, 50)]
    assert_nested(contours)
    assert min(contour.points.min() for contour in contours) >= 0


def test_three_variables_of_a_hindcast(data):
    record = seaway.read(data("hindcast/coastdat2-2014.csv")).select(["wind_speed", "hs", "tz"])
    model = fitted(record)
    contours = [drawn(model, period) for period in (1, 20, 50)]
    assert_nested(contours)
    assert min(contour.points.min() for contour in contours) >= 0
    flat = drawn(fitted(record.select(["hs", "tz"])), 1)
    assert 0.9 < contours[0]["hs"].max() / flat["hs"].max() < 1.01


@pytest.mark.parametrize("size", [2, 3])
def test_each_tangent_of_a_gaussian_holds_its_probability(size):
    """States three days apart are storms of their own, so the level is the normal quantile."""
    factor = np.linalg.cholesky(0.4 * np.eye(size) + 0.6)
    normal = np.random.default_rng(3).standard_normal((122 * 400, size))
    record = hourly(72, **dict(zip("xyz", (normal @ factor.T).T, strict=False)))
    points = np.linalg.solve(factor, drawn(fitted(record, angles=90 if size == 2 else 600), 2).points.T)
    directions = np.random.default_rng(4).standard_normal((50, size))
    reach = (directions @ points).max(axis=1) / np.linalg.norm(directions, axis=1)
    # 200 exceedances fix a level to 0.9%.
    np.testing.assert_allclose(reach, stats.norm.isf(72 / (2 * 8766)), rtol=0.035)


def test_a_storm_counts_once_however_finely_it_is_sampled(ocean, model):
    finer = hourly(**{name: np.repeat(ocean[name], 3) for name in ocean.variables})
    for period in (1, 50):
        ours, theirs = (responses(drawn(each, period)).max(axis=1) for each in (model, fitted(finer)))
        np.testing.assert_allclose(ours, theirs, rtol=0.005)


def test_gaps_are_not_counted_as_observed_time(ocean, model):
    later = np.where(np.arange(len(ocean)) < np.argmin(ocean["hs"]), 0, 40 * 8766).astype("timedelta64[h]")
    apart = fitted(attrs.evolve(ocean, time=ocean.time + later))
    assert drawn(apart, 1)["hs"].max() == pytest.approx(drawn(model, 1)["hs"].max(), rel=1e-6)


def test_a_resample_that_repeats_its_years_counts_their_storms_again(ocean):
    twice = fitted(ocean.take(np.repeat(np.arange(len(ocean)), 2)))
    assert drawn(twice, 1)["hs"].max() == pytest.approx(observed_responses(ocean)[0], rel=0.03)


def test_the_contour_scales_with_its_units(ocean, model):
    scaled = fitted(changed(ocean, hs=ocean["hs"] / 50, tz=ocean["tz"] / 7))
    np.testing.assert_allclose(
        drawn(scaled, 50).points.max(axis=0) * [50, 7], drawn(model, 50).points.max(axis=0), rtol=1e-4
    )


def test_fifty_year_responses_are_unbiased():
    """The truth is counted in 1,000 years, to about 2%; the mean of the records is as good."""
    truth = climates.true_responses(climates.ocean, [50], centuries=10)[0]
    found = [
        responses(drawn(fitted(simulated(climates.ocean, 30, (5, seed))), 50)).max(axis=1)
        for seed in range(8)
    ]
    assert np.mean(found / truth) == pytest.approx(1, abs=0.05)
    assert np.mean(found, axis=0)[0] == pytest.approx(truth[0], rel=0.05)


def test_higher_storms_get_longer_periods(dataset):
    """Tangents fitted to winter storms must not cut off the periods of hurricanes."""
    record = dataset("C")
    top, highest = drawn(fitted(record), 50).highest("hs"), record["hs"].argmax()
    assert top["hs"] / top["tz"] ** 2 < 0.9 * record["hs"][highest] / record["tz"][highest] ** 2


@pytest.mark.parametrize("factor", [1, 1.1, 1.2, 1.3])
def test_the_lowest_of_rounded_heights_do_not_fall_outside_by_the_last_bit(factor):
    record = SITES["banded"]()
    record = changed(record, hs=factor * record["hs"])
    model, lowest = fitted(record), record["hs"] == record["hs"].min()
    assert lowest.sum() > 50
    assert all(drawn(model, period).contains(record)[lowest].all() for period in (20, 30, 50, 100))


def test_the_contour_reaches_but_never_passes_the_level_of_each_variable(model):
    contour = drawn(model, 20)
    for curve in model.return_curves():
        assert 0.93 < contour[curve.y_name].max() / curve.function(20) < 1.0002


@given(st.lists(st.tuples(st.integers(1, 30), st.floats(0, 10)), min_size=1, unique_by=lambda row: row[1]))
def test_a_peak_is_the_highest_value_of_its_window(rows):
    steps, values = np.array(rows).T
    hours = np.cumsum(steps)
    expected = [i for i, value in enumerate(values) if value == values[np.abs(hours - hours[i]) <= 48].max()]
    assert window_peaks(values, hours, 96).tolist() == expected
    assert window_peaks(values, hours, 0).tolist() == list(range(len(values)))


class Alone(Window):
    """The same rule, by which each direction is searched by itself."""


@pytest.mark.parametrize("names", [("hs", "tz"), ("hs", "tz", "wind_speed")])
@pytest.mark.parametrize(
    ("digits", "separation", "memory"), [(9, 48, 9), (1, 48, 9), (1, 0, 9), (9, 48, 150)]
)
def test_directions_that_are_searched_together_have_the_peaks_of_each_alone(
    names, digits, separation, memory
):
    """With gaps, with equal peaks, and with storms so long that the highest rows hold too few."""
    rng = np.random.default_rng(3)
    noise = [np.convolve(rng.normal(size=20_000), np.hanning(memory), "same") for _ in names]
    columns = [(5 * np.exp(0.3 * own / own.std())).round(digits) for own in noise]
    record = hourly(**dict(zip(names, columns, strict=True))).take(np.arange(20_000) % 1000 > 70)
    cloud = seaway.joint("projected-peaks", variables=names, angles=41)._cloud(record)
    together, alone = (storm_peaks(cloud, rule, separation, 30) for rule in (Window(), Alone()))
    np.testing.assert_allclose(together[0], alone[0], rtol=1e-12)
    np.testing.assert_array_equal(together[1], alone[1])


def test_the_regularised_tail_is_the_weighted_mean_over_scipys_profile():
    excess = np.sort(stats.genpareto(0.1, scale=2).rvs(40, random_state=1))[::-1]
    shapes, scales, weights = np.linspace(-0.9, 0.9, 73), [], []
    for shape in shapes:
        best = optimize.minimize_scalar(
            lambda scale, shape=shape: -stats.genpareto.logpdf(excess, shape, scale=scale).sum(),
            bounds=(max(-shape * excess[0], 0) + 1e-6, 50),
        )
        scales.append(best.x)
        weights.append(np.exp(-best.fun - (shape / (0.3 if shape > 0 else 0.2)) ** 2 / 2))
    expected = [np.average(values, weights=weights) for values in (scales, shapes)]
    np.testing.assert_allclose(np.ravel(regularised(excess[None], (0.2, 0.3))), expected, atol=2e-3)


def test_a_saved_model_gives_the_same_contour_and_a_damaged_one_is_refused(model, tmp_path):
    model.save(path := tmp_path / "model.json")
    np.testing.assert_array_equal(drawn(seaway.load(path), 50).points, drawn(model, 50).points)
    text = json.dumps(json.loads(path.read_text()))
    path.write_text(text.replace(f'"storms": {model.fitted.storms}', '"storms": 9999'))
    with pytest.raises(seaway.SeawayError, match="damaged"):
        seaway.load(path)


def test_a_refit_forgets_the_first_record(model):
    other = simulated(climates.shallow, 2, 1)
    np.testing.assert_array_equal(drawn(model.fit(other), 20).points, drawn(fitted(other), 20).points)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda record: record.take(slice(1000)), "too few storms"),
        (lambda record: attrs.evolve(record, time=None), "without times"),
        (lambda record: changed(record, tz=np.full(len(record), 7.0)), "constant"),
        (lambda record: changed(record, hs=-record["hs"]), "negative"),
    ],
)
def test_unsuited_records_are_refused(ocean, change, reason):
    with pytest.raises(seaway.SeawayError, match=reason):
        fitted(change(ocean))


def test_what_the_peaks_cannot_tell_is_refused(model):
    with pytest.raises(seaway.SeawayError, match="return periods from"):
        drawn(model, 0.01)
    with pytest.raises(seaway.SeawayError, match="3-hour sea states"):
        seaway.contour("direct-iform").compute(model, return_period=1, state_hours=1)


def test_cyclones_and_missing_seasons_are_announced(ocean, model):
    assert model.inference.warnings == ()
    summers = ocean.take(np.isin(ocean.time.astype("datetime64[M]").astype(int) % 12, range(3, 10)))
    assert "January" in " ".join(fitted(summers).inference.warnings)
    assert "cyclones" in " ".join(fitted(simulated(climates.cyclones, 25, 1)).inference.warnings)


def test_contribution_5_refitted_to_a_matches_table_a6_and_the_submitted_contours(dataset, data):
    model = seaway.joint("contribution-5-hs-tz").fit(dataset("A"))
    tail = [model.params[f"hs.{name}"] for name in ("threshold", "scale", "shape")]
    assert tail == pytest.approx([0.8434 * 5.232, 0.2586 * 5.232, -0.4166], rel=0.03)
    for period in (1, 20):
        path = data(f"benchmark/contours/contribution-5/BV_dataset_A_{period}.txt")
        heights = np.loadtxt(path, delimiter=";", skiprows=1)[:, 0]
        assert drawn(model, period)["hs"].max() == pytest.approx(heights.max(), rel=0.01)


def test_storms_that_stand_apart_from_the_others_are_not_overlooked():
    """Ten peaks above a level in ten years rule out that it is passed once in 20, whatever a GPD says."""
    peaks = np.append(np.linspace(9, 8, 10), np.linspace(1.01, 1, 54))[None]
    periods, levels = ladder_levels(peaks, 10, 63, np.array([0.01]), np.array([0.0]), blend=True)
    for period, level in zip(periods[periods > 1], levels[0, periods > 1], strict=True):
        assert stats.poisson.sf((peaks > level).sum() - 1, 10 / period) >= 0.1 or level > peaks[0, 1]
    assert levels[0, periods >= 20].min() > peaks[0, 1]


def test_a_contour_that_its_record_contradicts_says_so(ocean, model):
    stormier = attach(model, record=changed(ocean, hs=1.3 * ocean["hs"]))
    assert "contradict" in " ".join(drawn(stormier, 20).warnings)
