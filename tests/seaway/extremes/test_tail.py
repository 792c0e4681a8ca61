"""The predictive tail, against closed forms, published grids and simulated climates."""

import attrs
import climates
import numpy as np
import pytest
from scipy import integrate, optimize, stats

import seaway
from seaway import extremes
from seaway.extremes.peak_sample import dispersion

MIDPOINTS = (np.arange(50) + 0.5) / 50


def of_excesses(excess, prior, years=5):
    """Ten storms a year over 4."""
    return extremes.fit_tail(4 + excess, threshold=4, observed_years=years, prior=prior)


def codes(result):
    return {notice.code for notice in result.warnings}


@pytest.fixture(scope="module")
def ocean():
    return climates.simulated(climates.ocean, 10, 1)


def with_hurricanes(record, heights):
    """A storm of each height in mid-September of successive years."""
    hs = record["hs"].copy()
    for year, height in enumerate(heights):
        row = round((year + 0.7) * 2922)
        hs[row - 4 : row + 5] = height * np.exp(-((np.arange(-4, 5) / 4) ** 2))
    return attrs.evolve(record, columns={"hs": hs})


def test_exponential_excesses_give_the_closed_form():
    """The scale is inverse gamma(50, 60), and the rate gamma(50, 5)."""
    excess = stats.expon.ppf(MIDPOINTS)
    found = of_excesses(excess * 60 / excess.sum(), {"spread": 0}).return_levels(100)
    assert found.level[0] == pytest.approx(4 + 60 * (1000 ** (1 / 50) - 1), rel=1e-4)
    random = np.random.default_rng(0)
    levels = 4 + 60 / random.gamma(50, size=10**6) * np.log(100 * random.gamma(50, 1 / 5, size=10**6))
    expected = np.quantile(levels, [0.025, 0.5, 0.975])
    # The grid's scales lie 5% apart, which the rate's own spread smooths to under 1% of a level.
    assert [found.lower[0], found.central[0], found.upper[0]] == pytest.approx(expected, rel=0.01)


def test_a_normal_prior_of_the_shape_gives_what_a_fine_grid_and_numpyro_give():
    tail = of_excesses(stats.genpareto.ppf(MIDPOINTS, -0.1, scale=1.2), {"spread": 0.2})
    found = tail.return_levels(50)
    assert tail.distribution.params["shape"] == pytest.approx(-0.0438, abs=5e-4)
    assert found.level[0] == pytest.approx(11.50, abs=0.01)
    # Those figures take the rate as known, and NumPyro's upper limit is 17.33.
    assert [found.lower[0], found.central[0], found.upper[0]] == pytest.approx(
        [8.21, 10.13, 17.50], rel=0.015
    )


def test_a_censored_peak_adds_its_survival_to_the_likelihood():
    """With an exponential tail, a lower bound adds to the sum of the excesses but not to their number."""
    hours = np.arange(0, 5 * 8766, 3.0)
    values, rows = np.zeros(len(hours)), 100 + 280 * np.arange(50)
    values[rows] = 4 + 1.2 * stats.expon.ppf(MIDPOINTS)
    kept = np.ones(len(hours), dtype=bool)
    for row in rows[-10:]:
        kept[row + 1 : row + 9] = False
    time = np.datetime64("2000-01-01T00") + hours.astype("timedelta64[h]")
    record = seaway.Record(columns={"x": values[kept]}, time=time[kept], state_hours=3)
    total, storms = (values[rows] - 4).sum(), 100 * 50 / record.observed_years
    for censor, exact in ((True, 40), (False, 50)):
        tail = extremes.fit_tail(record, threshold=4, prior={"spread": 0}, censor=censor)
        assert tail.censored.sum() == 50 - exact
        assert tail.return_levels(100).level[0] == pytest.approx(
            4 + total * (storms ** (1 / exact) - 1), rel=1e-4
        )
        assert ("censored-peaks" in codes(tail)) == censor


def test_nightly_gaps_are_no_breaks(ocean):
    daytime = extremes.fit_tail(ocean.take(np.arange(len(ocean)) % 8 < 3))
    assert not daytime.censored.any()
    assert daytime.return_levels(50).level == pytest.approx(
        extremes.fit_tail(ocean).return_levels(50).level, rel=0.15
    )


def test_the_predictive_rate_is_that_of_an_integral_over_scale_and_shape():
    excess = stats.genpareto.ppf((np.arange(20) + 0.5) / 20, 0.1, scale=0.8)
    shape, log_scale = np.meshgrid(np.linspace(-0.6, 0.7, 261), np.linspace(-2, 1.5, 281), indexing="ij")
    gpd = stats.genpareto(shape[..., None], scale=np.exp(log_scale)[..., None])
    weight = gpd.pdf(excess).prod(axis=-1) * stats.norm.pdf(shape, 0.05, 0.1)
    share = integrate.trapezoid(integrate.trapezoid(weight * gpd.sf(5.0)[..., 0])) / weight.sum()
    tail = of_excesses(excess, extremes.TailPrior(shape=0.05, spread=0.1), years=2)
    assert tail.frequency(9.0) == pytest.approx(10 * share, rel=2e-3)


def test_levels_rise_lie_within_their_limits_and_lead_back_to_their_periods(ocean):
    tail, periods = extremes.fit_tail(ocean), np.geomspace(0.1, 1e4, 30)
    found = tail.return_levels(periods)
    assert (np.diff([found.level, found.central, found.lower, found.upper]) > 0).all()
    assert (found.lower < found.central).all() and (found.level <= found.upper).all()
    assert (found.level > found.central)[periods > 5].all()
    back = tail.return_periods(found.level)
    assert back.return_period == pytest.approx(periods)
    assert (back.lower <= periods * (1 + 1e-9)).all() and (periods < back.upper).all()
    assert tail.return_periods(found.central).central == pytest.approx(periods)


def test_the_mean_of_the_draws_is_the_predictive_rate(ocean):
    tail = extremes.fit_tail(ocean)
    levels, rates = tail.draws(4000)
    near = tail.frequency(levels) > 0.02
    assert rates.mean(axis=0)[near] == pytest.approx(tail.frequency(levels[near]), rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_the_unit_the_datum_and_the_hemisphere_change_nothing(seed):
    record = with_hurricanes(climates.simulated(climates.coast, 6, seed), [7, 9])
    south = attrs.evolve(
        record, columns={"hs": 3.28 * record["hs"] + 2}, time=record.time + np.timedelta64(4383, "h")
    )
    first, second = (extremes.fit_tail(each).return_levels([1, 50]) for each in (record, south))
    assert second.level == pytest.approx(3.28 * first.level + 2, rel=1e-6)


def test_hurricanes_are_recognised_by_their_season(ocean):
    mild = attrs.evolve(ocean, columns={"hs": ocean["hs"] / 3})
    top = mild["hs"].max()
    plain = extremes.fit_tail(mild)
    stormy = extremes.fit_tail(with_hurricanes(mild, top * np.array([1.0, 1.5, 0.9, 1.1, 1.3])))
    assert plain.second_population["chance"] < 0.1 and codes(plain) == set()
    assert stormy.second_population["chance"] > 0.95 and stormy.second_population["tropical"] > 0.8
    assert codes(stormy) == {"second-population"}
    assert stormy.return_levels(50).level[0] > 1.6 * top


def test_a_second_population_can_be_declared_or_ruled_out(ocean):
    choices = (False, None, True, [8, 9, 10])
    tails = [extremes.fit_tail(ocean, second_population=choice) for choice in choices]
    assert [tails[i].second_population["chance"] for i in (0, 2, 3)] == pytest.approx([0, 1, 1])
    never, open_, *declared = (tail.return_levels(100) for tail in tails)
    assert never.level < open_.level and never.upper < open_.upper
    assert all(found.level > 1.1 * open_.level for found in declared)


def test_only_the_variables_that_taught_a_prior_get_it(ocean):
    priors = {
        name: extremes.fit_tail(attrs.evolve(ocean, columns={name: ocean["hs"]})).prior
        for name in ("hs", "wind_speed", "water_level", "moment")
    }
    assert priors["water_level"] == priors["moment"] == extremes.TailPrior()
    assert len({priors["hs"], priors["wind_speed"], priors["moment"]}) == 3


@pytest.mark.parametrize("shape", [-0.45, 0.3])
def test_a_long_record_overrules_the_prior(shape):
    truth = stats.genpareto(shape, scale=1.2)
    tail = of_excesses(truth.ppf((np.arange(300) + 0.5) / 300), "waves", years=100)
    assert tail.return_levels(50).central[0] == pytest.approx(4 + truth.isf(1 / 150), rel=0.05)


def test_a_short_record_gets_a_wide_answer_and_a_notice(ocean):
    year, whole = (extremes.fit_tail(each).return_levels(50) for each in (ocean.take(slice(2922)), ocean))
    assert codes(year) == {"short-record"} and year.warnings[0].serious and not whole.warnings
    assert year.upper - year.lower > 1.5 * (whole.upper - whole.lower)


def test_years_that_differ_widen_the_interval():
    hours, random = np.arange(0, 20 * 8766, 6.0), np.random.default_rng(0)
    durations = np.full(len(hours), 6.0)
    counts = np.tile([2, 14], 10)
    peaks = 8766 * (np.repeat(np.arange(20), counts) + random.uniform(0.1, 0.9, counts.sum()))
    assert dispersion(peaks, hours, durations) == pytest.approx(counts.var(ddof=1) / counts.mean())
    assert dispersion(8766 * (np.arange(160) + 0.5) / 8, hours, durations) == 1


def test_independent_neighbours_narrow_the_interval_and_copies_do_not(ocean):
    def width(pool):
        tail = extremes.fit_tail(ocean, pool=pool)
        found = tail.return_levels(100)
        return float(found.upper[0] - found.lower[0]), tail

    others = [climates.simulated(climates.ocean, 10, seed) for seed in (2, 3, 4)]
    copy = attrs.evolve(ocean, columns={"hs": 1.1 * ocean["hs"]})
    (alone, _), (copied, with_copies), (pooled, with_others) = map(width, ([], [copy, copy], others))
    assert copied == pytest.approx(alone, rel=1e-6) and [p.weight for p in with_copies.pool] == [0, 0]
    assert pooled < 0.8 * alone and all(p.weight > 0.5 for p in with_others.pool)
    assert codes(with_others) == set()


def test_a_pooled_site_that_is_unlike_the_target_is_named(ocean):
    other = climates.simulated(climates.coast, 10, 1)
    (notice,) = extremes.fit_tail(ocean, pool=[attrs.evolve(other, sources=("data/lagoon.csv",))]).warnings
    assert notice.code == "unlike-pool" and notice.serious and notice.startswith("lagoon.csv: ")


@pytest.mark.parametrize("fit", [extremes.fit_peaks, extremes.fit_tail])
def test_a_threshold_at_which_storms_merge_is_told_to_go_up(fit, ocean):
    with pytest.raises(seaway.SeawayError, match="storms merge. Raise it"):
        fit(ocean, threshold=0.51, declustering="runs")
    (notice,) = (n for n in fit(ocean, threshold=2).warnings if getattr(n, "code", "") == "low-threshold")
    assert notice.endswith("Raise the threshold.")
    with pytest.raises(seaway.SeawayError, match="Lower the threshold"):
        fit(ocean, threshold=ocean["hs"].max() - 0.5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"prior": "wave"}, "Did you mean 'waves'"),
        ({"prior": {"spread": -1}}, "spread must be"),
        ({"prior": {"tropical": 0.7, "other": 0.7}}, "add up to more than 1"),
        ({"second_population": [13]}, "from 1 to 12"),
        ({"second_population": "yes"}, "true, false, or the months"),
        ({"pool": [[1.0, 2.0, 3.0]]}, "pool"),
    ],
)
def test_bad_options_name_their_cause(ocean, options, message):
    with pytest.raises(seaway.SeawayError, match=message):
        extremes.fit_tail(ocean, **options)


def test_the_first_ten_years_of_dataset_a_allow_for_the_next_ten(dataset):
    tail = extremes.fit_tail(dataset("A"))
    found = tail.return_levels(50)
    later = extremes.peaks(dataset("Ar"), threshold=7)["hs"]
    assert (later > found.level[0]).sum() <= 2 and found.lower[0] < 9.8 < found.upper[0]
    assert optimize.brentq(lambda z: tail.frequency(z) - 0.02, 5, 20) == pytest.approx(found.level[0])


def test_ivan_is_a_lower_bound_in_a_second_population(data):
    tail = extremes.fit_tail(data("long/ndbc-42040.csv.xz"))
    assert tail.sample["hs"][tail.censored].max() == 15.96
    assert tail.second_population["chance"] > 0.99


def test_declaring_hurricanes_adds_none_to_a_century_that_is_full_of_them(data):
    peaks = np.loadtxt(data("peaks/gomos-gulf-of-mexico-1900-2005.csv"), skiprows=1)
    tail = extremes.fit_tail(peaks, "hs", observed_years=106, second_population=True)
    assert np.sort(peaks)[-4] < tail.return_levels(50).level[0] < peaks.max()
    assert "implausible-level" in codes(tail.return_levels(1e5))


@pytest.mark.parametrize("fit", [extremes.fit_tail, extremes.fit_peaks])
def test_observed_years_that_the_times_contradict_draw_a_notice(fit, ocean):
    assert "observed-years" in codes(fit(ocean, threshold=7, observed_years=30))
    assert "observed-years" not in codes(fit(ocean, threshold=7, observed_years=10.2))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"prior": "vague"}, "on a vague prior."),
        ({"prior": {"tropical": 0.5}}, "the prior that was given."),
        ({"second_population": [8, 9]}, "wave height. A second population of storms was declared for August"),
    ],
)
def test_the_summary_says_what_was_assumed(ocean, options, words):
    assert words in str(extremes.fit_tail(ocean, **options))
