"""Integration over all sea states, against simulation, quadrature and closed forms."""

import attrs
import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

import seaway
from seaway import SeawayError, response
from seaway.fatigue import SNCurve
from seaway.response import ShortTerm

CURVE = SNCurve(measure="range", slope=3, log10_a=10)
HOURS = 8766


@attrs.frozen
class OnlySamples(seaway.JointModel):
    names = ("hs", "tz")

    def _fit(self, record):
        return self

    def _sample(self, n, rng):
        return np.column_stack([rng.exponential(1.0, n), np.full(n, 6.0)])


def test_levels_agree_with_sea_states_and_responses_simulated_in_time(brute, resonant, sea_model):
    rng, samples = np.random.default_rng(1), 4096
    hours = samples * brute.STEP / 3600
    tops = brute.maxima(brute.oscillator, sea_model.sample(30_000, seed=rng), samples, rng)
    periods = [hours / HOURS / probability for probability in (1e-2, 1e-3)]
    for level in response.long_term(resonant, sea_model, return_periods=periods, state_hours=hours):
        low, _, high = brute.quantile_limits(tops, hours / HOURS / level.return_period, 2.5)
        assert low < level.level < high


def test_levels_agree_with_a_thousand_years_of_sea_states_and_maxima(brute, resonant, sea_model):
    """In this spectrum the variance goes with hs^2, so a table over tz gives every sea state's moments."""
    rng, omega, tz = np.random.default_rng(2), np.linspace(0.05, 10, 3000), np.geomspace(1, 40, 500)
    density = abs(brute.oscillator(omega)) ** 2 * brute.waves(omega, 1, tz[:, None])
    m0, m2 = (np.trapezoid(density * omega**order, omega) for order in (0, 2))
    states = sea_model.sample(1000 * HOURS // 3, seed=rng)
    cycles = np.interp(states[:, 1], tz, 10800 * np.sqrt(m2 / m0) / (2 * np.pi))
    largest_of_rayleighs = np.sqrt(-2 * np.log(-np.expm1(np.log(rng.random(len(states))) / cycles)))
    tops = states[:, 0] * np.sqrt(np.interp(states[:, 1], tz, m0)) * largest_of_rayleighs
    for level in response.long_term(resonant, sea_model, return_periods=[0.1, 1, 20], state_hours=3):
        low, _, high = brute.quantile_limits(tops, 3 / HOURS / level.return_period, 2.5)
        assert low < level.level < high
        assert level.error < 1e-3 * level.level
        passed = states[tops > level.level]
        errors = passed.std(axis=0) / np.sqrt(len(passed))
        assert (abs(passed.mean(axis=0) - list(level.state.values())) < 3 * errors).all()


@pytest.mark.parametrize("years", [1, 100, 1e6])
def test_far_in_the_tail_the_level_matches_quadrature_within_its_stated_error(sea_model, years):
    load = response.from_function(lambda hs: ShortTerm(std=hs / 4, tz=8))
    hs = seaway.marginal("exponentiated-weibull", scale=0.8, shape=1.2, power=2.5)

    def excess(level):
        def density(h):
            return hs.pdf(h) * -np.expm1(-450 * np.exp(-8 * (level / h) ** 2))

        return np.log(integrate.fixed_quad(density, 0.5, 30, n=600)[0] * years * HOURS)

    exact = optimize.brentq(excess, 2, 20)
    found = response.long_term(load, sea_model, return_periods=years, state_hours=1)[years]
    assert abs(found.level - exact) <= found.error < 1e-3 * exact


def test_a_response_without_scatter_has_the_level_of_its_iform_contour(sea_model):
    load = response.from_function(lambda hs: 2 * hs)
    level = response.long_term(load, sea_model, return_periods=50, state_hours=3)[50]
    assert level.level == pytest.approx(2 * sea_model.marginal_isf("hs", 3 / HOURS / 50), rel=1e-3)
    contour = seaway.contour("iform").compute(sea_model, return_period=50, state_hours=3)
    found = response.on_contour(load, contour)
    assert found.level == pytest.approx(level.level, rel=1e-3)
    assert found.matching_percentile(level.level) is None


def test_a_distribution_of_the_largest_response_is_scaled_to_the_sea_state(sea_model):
    def level(shift, **options):
        load = response.from_function(lambda hs, tz: stats.gumbel_r(hs + 0.1 * tz + shift, 0.4), **options)
        return response.long_term(load, sea_model, return_periods=20, state_hours=3)[20].level

    assert level(0, hours=0.5) == pytest.approx(level(0.4 * np.log(6)), rel=1e-6)


def test_the_matching_percentile_makes_the_contour_give_the_full_level(resonant, sea_model):
    level = response.long_term(resonant, sea_model, return_periods=50, state_hours=3)[50].level
    contour = seaway.contour("iform").compute(sea_model, return_period=50, state_hours=3)
    median = response.on_contour(resonant, contour, percentile=50)
    assert median.level < level
    at = resonant.short_term(contour.highest("hs")).largest(hours=3, percentile=50)
    assert at < median.level and median.state["tz"] < contour.highest("hs")["tz"]
    matched = response.on_contour(resonant, contour, percentile=median.matching_percentile(level))
    assert matched.level == pytest.approx(level, rel=1e-4)


def test_a_resonance_between_the_corners_of_a_contour_is_found():
    corners = np.array([[0.0, 4], [5, 4], [5, 12], [0, 12]])
    timing = {"return_period": 1, "state_hours": 1, "probability": 1e-4, "outside_probability": 1e-4}
    contour = seaway.Contour(variables=("hs", "tz"), pieces=(corners,), **timing)
    found = response.on_contour(response.from_function(lambda hs, tz: hs * np.exp(-((tz - 7) ** 2))), contour)
    assert [found.level, *found.state.values()] == pytest.approx([5, 5, 7], rel=2e-3)


def test_a_model_that_only_samples_gives_a_level_within_its_stated_error():
    load = response.from_function(lambda hs: stats.norm(hs, 0.5))
    found = response.long_term(load, OnlySamples(), return_periods=1, state_hours=3)[1]
    assert abs(found.level - stats.exponnorm(2, scale=0.5).isf(3 / HOURS)) < found.error < 0.6
    gaussian = response.from_function(lambda hs, tz: ShortTerm(std=hs, tz=tz))
    fatigue = response.long_term_fatigue(gaussian, OnlySamples(), curve=CURVE, method="narrow-band")
    exact = HOURS * 3600 / 6 * 8**1.5 * special.gamma(2.5) * 6 / 1e10
    assert abs(fatigue.damage - exact) < fatigue.error < 0.1 * exact


def test_the_record_counts_the_sea_states_and_the_storms_that_pass_a_level():
    hs = np.ones(3 * HOURS) + np.arange(3 * HOURS) * 1e-9
    hs[[100, 101, 102, 5000, 5010]] = 9
    time = np.datetime64("2001-01-01T00") + np.arange(len(hs))
    record = seaway.Record(columns={"hs": hs}, time=time, state_hours=1.0)
    load = response.from_function(lambda hs: stats.norm(hs, 0.1))
    found = response.long_term(load, record, return_periods=[1.2])
    level = found[1.2]
    assert level.level == pytest.approx(9)
    assert (level.record_states, level.record_storms) == pytest.approx((2.5, 1 - 0.5**3 + 1 - 0.5**2))
    assert "tends to be too low" in found.warnings[0]


def test_a_model_that_the_record_contradicts_is_exposed(dataset, data):
    heave = response.linear(data("rao/rm3-float-heave.dat"), spectrum="pierson-moskowitz")
    for name, contradicted in (("dnv-hs-tz", True), ("omae2020-hs-tz", False)):
        found = response.long_term(heave, seaway.joint(name).fit(dataset("A")), return_periods=20)
        assert any("contradict" in text for text in found.warnings) == contradicted


@pytest.mark.parametrize("gain", ["oscillator", "two_modes"])
def test_fatigue_agrees_with_rainflow_counts_of_simulated_responses(brute, sea_model, gain):
    """The methods are empirical fits, and are asked to hold to 10%."""
    gain, rng = getattr(brute, gain), np.random.default_rng(3)
    states, weights = brute.stratified(sea_model, 21, 9)
    count = seaway.counter("rainflow", residue="repeat").count
    damages = weights * brute.yearly_damages(gain, states, 2**16, rng, count, CURVE)
    found = response.long_term_fatigue(
        response.linear(gain, spectrum="pierson-moskowitz"), sea_model, curve=CURVE
    )
    for method in ("dirlik", "tovo-benasciutti"):
        assert found.by_method[method] == pytest.approx(damages.sum(), rel=0.1)
    assert found.by_method["narrow-band"] > damages.sum()
    heights = found.shares.edges[0]
    mean_hs = found.shares.result.sum(axis=1) @ (heights[1:] + heights[:-1]) / 2
    assert mean_hs == pytest.approx(damages @ states[:, 0] / damages.sum(), rel=0.03)


def test_fatigue_over_a_model_matches_quadrature(sea_model):
    hs = seaway.marginal("exponentiated-weibull", scale=0.8, shape=1.2, power=2.5)
    exact = HOURS * 3600 / 8 * 8**2.5 * special.gamma(3.5) / 1e10
    exact *= integrate.quad(lambda h: h**5 * hs.pdf(h), 0, 50)[0]
    load = response.from_function(lambda hs: ShortTerm(std=hs, tz=8))
    curve = SNCurve(measure="range", slope=5, log10_a=10)
    found = response.long_term_fatigue(load, sea_model, curve=curve, method="narrow-band")
    assert abs(found.damage - exact) <= found.error < 2e-3 * exact
    assert found.life.predicted == pytest.approx(1 / found.damage)


def test_fatigue_over_a_scatter_table_is_the_sum_over_its_cells(resonant, tmp_path):
    (path := tmp_path / "scatter.csv").write_text("hs,tz,count\n1,5,600\n1,7,200\n3,5,50\n3,7,150\n")
    each = resonant.short_term({"hs": [[1], [3]], "tz": [5, 7]}).damage(CURVE, hours=HOURS)
    cells = each * np.array([[0.6, 0.2], [0.05, 0.15]])
    found = response.long_term_fatigue(resonant, path, curve=CURVE)
    assert found.damage == pytest.approx(cells.sum(), rel=1e-4)
    assert found.shares.result == pytest.approx(cells / cells.sum(), rel=1e-4)
    assert found.shares.peak == {"hs": 3, "tz": 7}
    assert "damage a year" in str(found) and not found.warnings
    low = response.long_term_fatigue(
        resonant, path, curve=attrs.evolve(CURVE, slope=5), method="wirsching-light"
    )
    assert "less damage than dirlik" in low.warnings[-1]


def test_results_plot_on_given_axes(resonant, sea_model):
    from matplotlib.figure import Figure

    levels, damages, heights = Figure().subplots(3)
    found = response.long_term(resonant, sea_model, return_periods=10, state_hours=3)
    years, values = found.plot(levels).lines[0].get_data()
    assert np.interp(np.log(10), np.log(years), values) == pytest.approx(found[10].level, rel=1e-3)
    assert (
        response.long_term_fatigue(resonant, sea_model, curve=CURVE)
        .plot(damages)
        .get_xlabel()
        .endswith("Tz (s)")
    )
    load = response.from_function(lambda hs: ShortTerm(std=hs, tz=8))
    alone = response.long_term_fatigue(load, sea_model, curve=CURVE, method="narrow-band")
    assert alone.plot(heights).get_xlabel().endswith("Hs (m)")


def test_a_record_of_one_season_is_no_year(resonant):
    time = np.datetime64("2001-01-01T00") + np.arange(2000)
    record = seaway.Record(columns={"hs": np.full(2000, 2.0), "tz": np.full(2000, 6.0)}, time=time)
    assert response.long_term_fatigue(resonant, record, curve=CURVE).warnings[0].code == "thin-season"
    assert "little or nothing of" in " ".join(
        response.long_term(resonant, record, return_periods=1, state_hours=1).warnings
    )


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda hs, tp: hs, "unknown variable 'tp'"),
        (lambda hs: np.where(hs > 5, np.nan, hs), "not finite at hs = 5"),
        (lambda hs: hs[:5], "one value for each sea state"),
        (lambda *states: 1, "name its variables"),
    ],
)
def test_a_bad_function_is_refused(sea_model, function, message):
    with pytest.raises(SeawayError, match=message):
        response.long_term(response.from_function(function), sea_model, return_periods=1, state_hours=1)


def test_a_model_of_storms_without_its_record_is_refused(resonant):
    model = seaway.joint("projected-peaks", variables=["hs", "tz"])
    with pytest.raises(SeawayError, match="by storms needs the record"):
        response.long_term(resonant, model, return_periods=1, state_hours=1)


def test_a_resampled_interval_is_that_of_the_refits_own_levels(sea_model):
    """Where the response is hs itself, each refit's level is a quantile of its marginal."""
    time = np.datetime64("2000-01-01", "s") + np.arange(12 * 365) * np.timedelta64(24, "h")
    hs, tz = sea_model.sample(len(time), seed=3).T
    record = seaway.Record(columns={"hs": hs, "tz": tz}, time=time, state_hours=3.0)
    spec = {"use": "copula", "marginals": {"hs": "lognormal", "tz": "lognormal"}, "copula": "independence"}
    model = seaway.joint(spec).fit(record)
    level = response.long_term(response.from_function(lambda hs: hs), model, return_periods=1, resamples=200)[
        1
    ]
    z, sigma = stats.norm.isf(3 / 8766), np.log(hs).std()
    assert level.level == pytest.approx(np.exp(np.log(hs).mean() + z * sigma), rel=0.01)
    # The delta method gives the width. Twelve blocks know their own spread to about 20%.
    error = sigma * np.sqrt((1 + z**2 * (stats.kurtosis(np.log(hs)) + 2) / 4) / len(hs))
    assert level.lower < level.level < level.upper
    assert np.log(level.upper / level.lower) == pytest.approx(2 * stats.t.isf(0.025, 11) * error, rel=0.45)
