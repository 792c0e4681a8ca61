"""The method of docs/design-values.md, repeated from that page alone, gives the default design values."""

import climates
import numpy as np
import pytest
from scipy import ndimage, stats

from seaway import extremes

YEAR, YEARS, ROWS_A_YEAR = 8766, 10, 2922


def storm_peaks(hs):
    """The rows of 3 h that are the highest within 48 h on either side, from the highest down."""
    rows = np.flatnonzero(hs == ndimage.maximum_filter1d(hs, 33, mode="nearest"))
    return rows[np.argsort(-hs[rows])]


def date_ratios(angles, n):
    """For the n highest peaks, under the tropical and the other population."""
    mean = np.exp(1j * angles).mean()
    length, turned = min(abs(mean), 0.9), angles[:n] - np.angle(mean)
    concentration = 1.3 * length * (2 - length**2) / (1 - length**2)
    ordinary = 0.08 / (2 * np.pi) + 0.92 * stats.vonmises.pdf(turned, concentration)
    tropical = stats.vonmises.pdf(turned + 2 * np.pi * 4.3 / 12, 4)
    return tropical / ordinary, 1 / (2 * np.pi) / ordinary


def second_populations(rate, rise, ratios):
    """The prior chance, share, GPD and date ratios of each hypothesis."""
    steps = 0.8 * np.arange(-3, 4)
    chances = stats.norm.pdf(steps) / stats.norm.pdf(steps).sum()
    yield 0.83, 0.0, stats.genpareto(0.0), 1.0
    kinds = [(0.1, 0.17, 0.6, 4.0, -0.1), (0.07, 0.15, 0.4, 5.5, -0.25)]
    for (chance, a, spread, b, shape), ratio in zip(kinds, ratios, strict=True):
        for i, j in np.ndindex(7, 7):
            odds = a * (6.3 / rate) ** 0.8 * np.exp(spread * steps[i])
            scale = b * rise / np.log(150 / rate) * np.exp(0.3 * steps[j])
            yield chance * chances[i] * chances[j], odds / (1 + odds), stats.genpareto(shape, 0, scale), ratio


def levels_as_written(hs, hours, return_periods):
    n = round(20 * YEARS**0.5)
    m = min(2 * n, 25 * YEARS - n) + 1
    rows = storm_peaks(hs)[: n + m]
    peaks, rate = hs[rows], n / YEARS
    u = peaks[n]
    excess, lower_scale = peaks[:n] - u, (u - peaks[-1]) / np.log(1 + (m - 1) / n)

    grid = np.meshgrid(np.linspace(-0.9, 0.8, 69), np.log(lower_scale) + np.linspace(-1, 1, 31))
    shape, log_scale = (axis.reshape(-1, 1) for axis in grid)
    prior = 0.96 * stats.norm.pdf(shape, -0.06, 0.05) + 0.04 * stats.norm.pdf(shape, -0.15, 0.25)
    centre = np.log(lower_scale) + shape / 2 * np.log(1 + m / n)
    prior = (prior * stats.t.pdf(log_scale, 8, centre, max(0.15, 1.5 / m**0.5))).ravel()

    ordinary, ladder = stats.genpareto(shape, 0, np.exp(log_scale)), np.linspace(0, 50, 201)
    density, survival = ordinary.pdf(excess), ordinary.sf(ladder)
    ratios = date_ratios(2 * np.pi * hours[rows] / YEAR, n)
    total, exceeded = 0.0, 0.0
    for chance, w, second, ratio in second_populations(rate, u - np.median(hs), ratios):
        weights = chance * prior * ((1 - w) * density + w * ratio * second.pdf(excess)).prod(axis=1)
        total += weights.sum()
        exceeded += (1 - w) * weights @ survival + w * weights.sum() * second.sf(ladder)
    log_rates = np.log(rate * exceeded / total)

    for period in return_periods:
        level = u + np.interp(np.log(period), -log_rates, ladder)
        k, ranks = YEARS / period, np.arange(1, n + m + 1)
        c = max(k, 1) + 0.5
        observed = np.average(peaks, weights=np.exp(-c * np.log(ranks / c) ** 2 / 0.32) / ranks)
        yield level if k < 0.3 else level + k**3 / (k**3 + 27) * (observed - level)


@pytest.mark.parametrize("hurricanes", [(), (15.0, 17.0, 20.0)])
def test_a_checker_who_follows_the_manual_gets_the_same_levels(hurricanes):
    record = climates.simulated(climates.ocean, YEARS, 1)
    hs = record["hs"].copy()
    for year, height in enumerate(hurricanes):
        hs[round((year + 0.7) * ROWS_A_YEAR)] = height
    hours = (record.time - np.datetime64("1970")) / np.timedelta64(1, "h")
    periods = [1, 5, 10, 50, 1000]
    tail = extremes.fit_tail({"time": record.time, "hs": hs})
    assert (tail.second_population["chance"] > 0.5) == bool(hurricanes)
    # The two grids differ, and each interpolates between its levels.
    expected = list(levels_as_written(hs, hours, periods))
    assert tail.return_levels(periods).level == pytest.approx(expected, rel=1e-3)
