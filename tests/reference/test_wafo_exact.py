"""Rice's integrals beside independent values, and beside the WAFO tutorial's own (section 3.4)."""

import numpy as np
import pytest

import seaway
from seaway import waves

JONSWAP = seaway.spectrum("jonswap", hs=5, tp=10, cutoff=3.3)


def test_crest_periods_of_jonswap():
    result = waves.crest_period_density(JONSWAP, np.linspace(0, 12, 121), seed=1)
    # By plain Monte Carlo on 40 times, from another program.
    assert result.density[10:61:10] == pytest.approx([0.0758, 0.112, 0.202, 0.313, 0.187, 0.0725], rel=0.02)
    assert result.mass == pytest.approx(1, rel=0.002)
    assert result.mean() == pytest.approx(JONSWAP.tm02 / 2, rel=0.002)
    assert result.converged


def test_mean_range_from_maximum_to_minimum():
    result = waves.max_min_density(JONSWAP, np.linspace(-6, 6, 51), tolerance=0.02, seed=1)
    assert result.mean("maximum") - result.mean("minimum") == pytest.approx(2.19, rel=0.01)
    assert result.mass == pytest.approx(1, rel=0.005)


def test_significant_crests_of_the_tutorials_record(data):
    record = waves.elevation(data("wafo/sea.dat")).detrended()
    spectrum, transform = record.spectrum(), seaway.transform("crossings").fit(record)
    result = waves.crest_height_exceedance(
        spectrum, spectrum.hm0 / 2, transform=transform, tolerance=0.01, seed=1
    )
    # Examples 7 and 8 print 0.1800 and 0.0348. Another program simulated 287,000 waves of this model, and
    # found 0.186 and 0.0378, with standard errors of 0.001 and 0.0004. A Gaussian sea has at most 0.135.
    assert result.exceedance == pytest.approx(0.186, abs=0.003)
    both = waves.crest_trough_exceedance(
        spectrum, spectrum.hm0 / 2, spectrum.hm0 / 2, transform=transform, tolerance=0.1, seed=1
    )
    assert both.exceedance == pytest.approx(0.0378, abs=0.0012)
