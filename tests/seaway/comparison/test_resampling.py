"""Blocks, rays and bands, against closed forms, fits from scratch and simulation."""

import pickle

import attrs
import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

import seaway
from seaway.comparison import bootstrap
from seaway.comparison.bands import Percentiles
from seaway.comparison.blocks import blocks_of
from seaway.comparison.rays import Rays
from seaway.comparison.refits import Refitter, refitted
from seaway.numerics.normal_space import sphere
from seaway.plugin import Domain, option, parameter
from seaway.runtime.workers import pooled

pytestmark = pytest.mark.filterwarnings("ignore::seaway.SeawayWarning")
IFORM = {"methods": "iform", "return_periods": 20}


@attrs.frozen
class Lognormals(seaway.JointModel):
    """A third party's model, which overlooks weights."""

    variables: tuple[str, ...] = option(("hs", "tz"))
    mu: float = parameter()
    sigma: float = parameter(above=0)
    limit: float = option(np.inf)

    @property
    def names(self):
        return self.variables

    def _fit(self, record):
        logs = np.log(record["hs"])
        if logs.mean() > self.limit:
            raise seaway.SeawayError(f"a mean of {logs.mean():.4f} is too high.")
        return self.with_params({"mu": logs.mean(), "sigma": logs.std()})

    def _from_normal(self, z):
        return np.column_stack([np.exp(self.mu + self.sigma * z[:, 0]), 8 * np.exp(0.1 * z[:, 1:])])

    def _to_normal(self, x):
        return np.column_stack([(np.log(x[:, 0]) - self.mu) / self.sigma, 10 * np.log(x[:, 1:] / 8)])


TRUE = Lognormals(mu=0.2, sigma=0.4)


def weather(years, seed=0, *, hours=24, persistence=0.7, model=TRUE, start="2001-01-01"):
    count, size = int(years * 8766 / hours), len(model.names)
    noise = np.random.default_rng(seed).standard_normal((size, count + 50))
    z = lfilter([np.sqrt(1 - persistence**2)], [1, -persistence], noise)[:, 50:]
    time = np.datetime64(start, "ns") + np.arange(count) * np.timedelta64(hours, "h")
    columns = dict(zip(model.names, model.from_normal(z.T).T, strict=True))
    return seaway.Record(columns=columns, time=time, state_hours=hours)


def test_bands_hold_the_true_highest_hs_on_dependent_records():
    truth = np.exp(0.2 + 0.4 * stats.norm.isf(24 / (20 * 8766)))
    held = []
    for seed in range(150):
        band = bootstrap(Lognormals(), weather(8, seed), **IFORM, resamples=40, seed=seed).bands[0]
        limits = band.highest["hs"]["hs"]
        held.append(
            [band.lower[:, 0].max() <= truth <= band.upper[:, 0].max(), limits.lower <= truth <= limits.upper]
        )
    assert ((np.mean(held, axis=0) >= 0.90) & (np.mean(held, axis=0) <= 0.98)).all(), np.mean(held, axis=0)


@pytest.mark.parametrize(("block", "inflation"), [("year", 3.0), ("storm", 3.0), ("state", 1.0)])
def test_blocks_see_the_dependence_that_single_states_miss(block, inflation):
    """The mean of an AR(1) series has (1 + r) / (1 - r) times the variance of that of independent values."""
    record = weather(60, hours=24, persistence=0.5)
    found = bootstrap(Lognormals(), record, resamples=150, block=block)
    # 60 years and 150 resamples know a standard deviation to 11%.
    assert found.draws["mu"].std() == pytest.approx(0.4 * np.sqrt(inflation / len(record)), rel=0.22)


def test_few_years_give_students_interval_of_a_mean():
    record = weather(6)
    blocks = blocks_of(record, "year")[0]
    means = np.bincount(blocks.numbers, np.log(record["hs"])) / np.bincount(blocks.numbers)
    limits = bootstrap(Lognormals(), record, resamples=1500).parameters["mu"]
    assert limits.upper - limits.lower == pytest.approx(2 * stats.t.isf(0.025, 5) * stats.sem(means), rel=0.1)


def test_widened_limits_stay_inside_a_domain():
    limits = Percentiles(0.95, 2.0).interval(
        1.0, np.exp(stats.norm.ppf(np.arange(1, 200) / 200)), Domain(above=0)
    )
    assert np.log([limits.lower, limits.upper]) == pytest.approx(2 * stats.norm.ppf([0.025, 0.975]))


def test_subsets_scatter_with_the_root_of_their_length():
    record = weather(10, persistence=0.0)
    for years in (1, 25):
        found = bootstrap(Lognormals(), record, block="state", years=years, resamples=200)
        assert found.draws["mu"].std() == pytest.approx(0.4 / np.sqrt(365.25 * years), rel=0.15)
        assert found.widening == 1
        assert any("longer than the record" in text for text in found.warnings) == (years == 25)


def test_consecutive_subsets_are_the_runs_of_years():
    record = weather(6)
    levels = 2.0 ** ((record.time - record.time[0]) // np.timedelta64(8766, "h"))
    calm = 1 - 0.5 * (record.time.astype("datetime64[M]").astype(int) % 12 == 0)  # Years begin in January.
    record = attrs.evolve(record, columns={"hs": levels * calm, "tz": record["tz"]})
    found = bootstrap(Lognormals(), record, years=2, consecutive=True, resamples=100)
    runs = (found.draws["mu"] - np.log(calm).mean()) / np.log(2)
    assert set(runs.round(1)) == {0.5, 1.5, 2.5, 3.5, 4.5}  # The last year with the first gives 2.5 too.
    assert any("few separate runs" in text for text in found.warnings)
    for wrong in ({"years": 6}, {"years": 2, "block": "storm"}, {}):
        with pytest.raises(seaway.SeawayError, match="consecutive"):
            bootstrap(Lognormals(), record, consecutive=True, **wrong)


def seasonal(years, start):
    record = weather(years, hours=6, start=start)
    day = (record.time - record.time.astype("datetime64[Y]")) / np.timedelta64(1, "D")
    winter = np.exp(np.cos(2 * np.pi * day / 365.25))
    return attrs.evolve(record, columns={"hs": record["hs"] * winter, "tz": record["tz"], "winter": winter})


@pytest.mark.parametrize(("years", "count"), [(10, 10), (10.003, 10), (9.7, 10), (10.3, 11)])
def test_years_keep_winters_whole(years, count):
    record = seasonal(years, "1996-01-01")
    blocks = blocks_of(record, None)[0]
    assert (blocks.kind, len(blocks)) == ("year", count)
    cuts = record.time[1:][np.diff(blocks.numbers) != 0][:9]
    assert set(cuts.astype("datetime64[M]").astype(int) % 12) <= {4, 5, 6}


@pytest.mark.parametrize("kind", ["year", "storm"])
@pytest.mark.parametrize(
    ("years", "start"), [(10.003, "1996-01-01"), (6.4, "2001-08-17"), (90, "2010-01-01")]
)
def test_a_resample_is_a_record_with_rising_times_in_their_seasons(kind, years, start):
    record = seasonal(years, start)
    blocks = blocks_of(record, kind)[0]
    counts = blocks.draw(np.random.default_rng(1))
    copied, weighted = blocks.copied(counts), blocks.sorted_by("hs").weighted(counts)
    assert (np.diff(copied.time) > np.timedelta64(0)).all()
    day = (copied.time - copied.time.astype("datetime64[Y]")) / np.timedelta64(1, "D")
    assert np.abs(np.log(copied["winter"]) - np.cos(2 * np.pi * day / 365.25)).max() < 0.2
    assert np.array_equal(np.sort(copied["hs"]), np.repeat(weighted["hs"], weighted.weights.astype(int)))
    assert copied.observed_years == pytest.approx(weighted.observed_years)


def test_a_storm_that_is_drawn_twice_counts_twice():
    record = weather(6, hours=6)
    blocks = blocks_of(record, "year")[0]
    counts = np.ones(6, dtype=int)
    counts[blocks.numbers[record["hs"].argmax()]] = 3
    peaks = seaway.extremes.peaks(blocks.copied(counts), "hs", threshold=record["hs"].max() - 1e-9)
    assert len(peaks) == 3


def test_rays_meet_an_ellipse_and_an_ellipsoid_where_they_should():
    for size in (2, 3):
        radii, directions = np.array([2.0, 0.5, 1.0])[:size], sphere(90, size)
        directions = directions[np.argsort(np.arctan2(directions[:, 1], directions[:, 0]))]
        rays, points = Rays(np.ones(size), np.ones(size), directions), 1 + radii * sphere(3600, size)
        if size == 2:
            found = rays.to_curves([points], closed=True)
            assert rays.to_curves([points[::-1]], closed=True) == pytest.approx(found)
        else:
            found = rays.to_surface(points, lambda x, r=radii: (((x - 1) / r) ** 2).sum(axis=1) <= 1)
        assert found == pytest.approx(1 / np.linalg.norm(directions / radii, axis=1), rel=1e-4)


def test_a_ray_ends_at_its_last_crossing_and_may_miss_an_open_curve():
    rays = Rays(np.zeros(2), np.ones(2), np.array([[0.0, -1], [1, 0], [0, 1], [-1, 0]]))
    ring = sphere(360, 2)
    assert rays.to_curves([ring, ring + np.array([5, 0])], closed=True) == pytest.approx([1, 6, 1, 1])
    assert rays.to_curves([ring[:100]], closed=False) == pytest.approx([np.nan, 1, 1, np.nan], nan_ok=True)


def test_three_variables_have_bands():
    model = Lognormals(variables=("hs", "tz", "tp"))
    record = weather(6, model=attrs.evolve(model, mu=0.2, sigma=0.4))
    band = bootstrap(model, record, **IFORM, resamples=40).bands[0]
    limits = band.highest["hs"]["hs"]
    assert [band.lower[:, 0].max(), band.upper[:, 0].max()] == pytest.approx(
        [limits.lower, limits.upper], rel=0.01
    )


@pytest.mark.parametrize("name", ["omae2020-hs-tz", "dnv-hs-tz"])
def test_a_refit_with_weights_is_the_fit_from_scratch_to_copies(dataset, name):
    record, iform = dataset("B"), seaway.contour("iform")
    found = bootstrap(name, record, **IFORM, resamples=10)
    blocks = blocks_of(record, "year")[0]
    refitter = Refitter(model=found.model, blocks=blocks, requests=(), seed=0)
    assert refitter.tried().weighted
    for number in range(3):
        scratch = seaway.joint(name).fit(blocks.copied(refitter.counts(number)))
        assert found.bands[0].curves[number] == pytest.approx(
            iform.compute(scratch, return_period=20).points, rel=1e-5
        )


def test_a_model_that_overlooks_weights_gets_copies():
    record = weather(6)
    blocks = blocks_of(record, "year")[0]
    refitter = Refitter(model=Lognormals().fit(record), blocks=blocks, requests=(), seed=0)
    assert not refitter.tried().weighted
    repeats = refitter.counts(3)[blocks.numbers]
    expected = np.average(np.log(record["hs"]), weights=repeats)
    assert bootstrap(Lognormals(), record, resamples=10).draws["mu"][3] == pytest.approx(expected)


def test_a_model_of_storms_keeps_its_times_when_states_are_asked_for():
    model, record = {"use": "projected-peaks", "angles": 16}, weather(6, hours=6)
    found = bootstrap(model, record, methods="direct-iform", return_periods=5, resamples=10, block="state")
    assert (found.block, found.failed) == ("year", 0)
    assert "needs the order of time" in found.warnings[0]
    blocks = blocks_of(record, "year")[0]
    resample = blocks.copied(Refitter(model=found.model, blocks=blocks, requests=(), seed=0).counts(0))
    scratch = seaway.joint(model).fit(resample)
    assert refitted(found.model, resample).params == scratch.params
    assert found.draws["hs.shape"][0] == scratch.params["hs.shape"]


def test_any_order_and_place_of_work_gives_the_same_numbers(sea_model):
    def backwards(task, items):
        for index, item in reversed(list(enumerate(items))):
            yield index, pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(task))(item)))

    record = weather(5, hours=6, model=sea_model)
    here = bootstrap("omae2020-hs-tz", record, **IFORM, resamples=21, seed=3)
    with pooled(backwards):
        there = bootstrap("omae2020-hs-tz", record, **IFORM, resamples=21, seed=3)
    assert np.array_equal(here.bands[0].upper, there.bands[0].upper)
    assert here.parameters == there.parameters
    assert here.parameters != bootstrap("omae2020-hs-tz", record, resamples=21, seed=4).parameters


def test_failed_refits_are_counted_and_too_many_are_refused():
    record = weather(6)
    means = bootstrap(Lognormals(), record, resamples=50).draws["mu"]
    limit = np.sort(means)[-8:-6].mean()
    found = bootstrap(Lognormals(limit=limit), record, **IFORM, resamples=50)
    assert found.failed == found.bands[0].failed == (means > limit).sum() == sum(found.reasons.values())
    assert len(found.reasons) == 1
    assert np.array_equal(np.isnan(found.draws["mu"]), means > limit)
    assert f"{found.failed} of 50 refits failed, most often because: a mean" in found.warnings[0]
    with pytest.raises(seaway.SeawayError, match="10 of 10 refits failed, most often because: too few data"):
        bootstrap(Lognormals(), record, block="state", years=0.1, resamples=10)


def test_a_model_that_estimates_nothing_gets_no_band_of_no_width(sea_model):
    with pytest.raises(seaway.SeawayError, match="every refit gave the same result"):
        bootstrap(sea_model, weather(5, model=sea_model), **IFORM, resamples=10)


def test_a_table_of_counts_is_resampled_only_on_request():
    hs, counts = np.arange(1.0, 9), np.array([900.0, 2000, 1200, 500, 200, 60, 20, 5])
    table = seaway.Record(columns={"hs": hs, "tz": 5 + hs}, weights=counts, state_hours=3)
    model = {"use": "hierarchical", "variables": {name: {"marginal": "normal"} for name in ("hs", "tz")}}
    with pytest.raises(seaway.SeawayError, match=r'table of frequencies.*block = "state"'):
        bootstrap(model, table)
    found = bootstrap(model, table, block="state", resamples=200)
    error = np.repeat(hs, counts.astype(int)).std() / np.sqrt(counts.sum())
    assert found.draws["hs.mu"].std() == pytest.approx(error, rel=0.15)
    assert "too narrow" in found.warnings[0]
    with pytest.raises(seaway.SeawayError, match="shares and not counts"):
        bootstrap(model, attrs.evolve(table, weights=counts / 7), block="state")


def test_a_short_record_falls_back_on_storms_and_a_shorter_one_is_refused():
    found = bootstrap(Lognormals(), weather(2), block="year", resamples=10)
    assert found.block == "storm"
    assert "storms were resampled instead" in found.warnings[0]
    assert "10 resamples cannot reach 95% limits" in found.warnings[1]
    with pytest.raises(seaway.SeawayError, match="too short to resample"):
        bootstrap(Lognormals(), weather(0.3))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"block": "years"}, "Did you mean 'year'"),
        ({"resamples": 10**9}, "resamples must be"),
        ({"confidence": 95}, "confidence must be"),
        ({"methods": "iform"}, "both `methods` and `return_periods`"),
        ({"years": 0}, "above 0"),
        ({"years": 1.5}, "whole years"),
        ({"years": 1e9}, "more than the limit"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(seaway.SeawayError, match=message):
        bootstrap(Lognormals(), weather(6), **options)


def test_it_prints_and_plots_itself():
    from matplotlib.figure import Figure

    found = bootstrap(Lognormals(), weather(6), **IFORM, resamples=40)
    assert f"{found.parameters['sigma'].upper:.4f}" in str(found)
    axes = found.plot(Figure().subplots())
    assert axes.patches[0].get_xy()[:, 1].max() == found.bands[0].upper[:, 0].max()


def test_an_angle_on_both_sides_of_north_has_the_intervals_of_its_line():
    rng = np.random.default_rng(0)
    columns = {"hs": rng.lognormal(0, 0.4, 2000), "wave_direction": rng.normal(0, 20, 2000) % 360}
    variables = {"hs": {"marginal": "lognormal"}, "wave_direction": {"marginal": "normal"}}
    model, record = {"use": "hierarchical", "variables": variables}, seaway.read(columns, state_hours=3)
    draws = bootstrap(model, record, resamples=40, block="state").draws["wave_direction.mu"]
    assert draws.mean() == pytest.approx(360, abs=1.5)
    assert draws.std() == pytest.approx(20 / np.sqrt(2000), rel=0.35)


@pytest.mark.parametrize("years", [0.3, 3])
def test_a_subset_of_sea_states_that_is_drawn_directly_is_the_one_of_its_counts(years):
    blocks = blocks_of(weather(3), "state")[0].sorted_by("hs")
    direct = blocks.draw_weighted(np.random.default_rng(1), years)
    counted = blocks.weighted(blocks.draw(np.random.default_rng(1), years))
    assert direct.to_frame().equals(counted.to_frame())
