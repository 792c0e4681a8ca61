"""The long-term response storm by storm, against storms that are simulated and counted."""

import climates
import numpy as np
import pytest
from scipy import integrate, stats

import seaway
from seaway import extremes, response
from seaway.extremes.tail import within_storms


@pytest.fixture(scope="module")
def record():
    return climates.simulated(climates.ocean, 12, 5)


def test_a_convolution_is_the_integral_over_storms_and_factors():
    excess = stats.expon.ppf((np.arange(50) + 0.5) / 50)
    tail = extremes.fit_tail(4 + excess, threshold=4, observed_years=5, prior={"spread": 0})
    chances, weights = np.polynomial.hermite_e.hermegauss(41)
    largest = within_storms(tail, np.exp(0.1 * chances), weights / weights.sum(), lambda peak: 2 * peak)

    def storms(z):  # The scale is inverse gamma.
        return 10 * (1 + (20 / 2 / np.exp(0.1 * z) - 4) / excess.sum()) ** -50 * stats.norm.pdf(z)

    assert largest.frequency(20.0) == pytest.approx(integrate.quad(storms, -7, 7)[0], rel=2e-3)


def test_a_response_that_is_the_wave_height_has_its_level_by_the_same_prior(record):
    (level,) = response.long_term(
        response.from_function(lambda hs: hs), record, return_periods=50, storms=True
    )
    (own,) = extremes.fit_tail(record, prior="responses").return_levels(50).rows()
    assert {key: getattr(level, key) for key in own} == pytest.approx(own)


def test_the_level_is_the_one_that_simulated_storms_pass(record):
    """Rayleigh waves in the record's own sea states, 100 times over. Twelve storms pass a 1-year level."""
    waves = response.from_function(lambda hs, tz: response.ShortTerm(std=hs / 4, tz=tz))
    (level,) = response.long_term(waves, record, return_periods=1, storms=True)
    high = record["hs"] > 6
    hs, tz, hours = record["hs"][high], record["tz"][high], 3.0 * np.flatnonzero(high)
    draws = np.random.default_rng(0).exponential(size=(100, len(hs)))
    crests = hs / 4 * np.sqrt(2 * np.log(10_800 / tz / draws))
    counted = climates.observed_level(crests.ravel(), (hours + 2e5 * np.arange(100)[:, None]).ravel(), 1200)
    assert level.level == pytest.approx(counted, rel=0.02) and level.lower < counted < level.upper


def test_the_default_model_gives_a_response_with_an_interval(record, resonant, tmp_path):
    model = seaway.joint("predictive-peaks", angles=16).fit(record)
    found = response.long_term(resonant, model, return_periods=[1, 50])
    assert found.counts_storms and [notice.code for notice in found.warnings] == ["response-tail"]
    assert found[1].level < found[50].lower < found[50].central < found[50].level < found[50].upper
    assert found[1].level < response.long_term(resonant, record, return_periods=1)[1].level
    model.save(tmp_path / "model.json")
    with pytest.raises(seaway.SeawayError, match="needs the record"):
        response.long_term(resonant, seaway.load(tmp_path / "model.json"), return_periods=50)


def test_a_static_part_only_shifts_the_response(record):
    def level(mean):
        waves = response.from_function(lambda hs, tz: response.ShortTerm(std=hs / 4, tz=tz, mean=mean))
        return response.long_term(waves, record, return_periods=50, storms=True)[50].level - mean

    assert level(-100.0) == pytest.approx(level(0.0), rel=0.01)
    assert level(1000.0) == pytest.approx(level(0.0), rel=0.01)


@pytest.mark.parametrize("hours", [1, 6])
def test_a_storm_lasts_as_long_as_its_times_say_whatever_a_sea_state_lasts(record, hours):
    waves = response.from_function(lambda hs, tz: response.ShortTerm(std=hs / 4, tz=tz))
    (own,) = response.long_term(waves, record, return_periods=10, storms=True)
    (other,) = response.long_term(waves, record, return_periods=10, storms=True, state_hours=hours)
    assert other.level == pytest.approx(own.level, rel=0.01)
