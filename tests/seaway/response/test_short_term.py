"""Statistics and damage in single sea states."""

import numpy as np
import pytest
from scipy import integrate, special

import seaway
from seaway import SeawayError, SeawayWarning, response
from seaway.fatigue import SNCurve
from seaway.response import ShortTerm

CURVE = SNCurve(measure="range", slope=3, log10_a=10)
METHODS = ("dirlik", "tovo-benasciutti", "wirsching-light", "narrow-band")


def table(path, heading, first, amplitudes, unit="m/m"):
    rows = "".join(f"{x:.10g},{y:.10g}\n" for x, y in zip(first, amplitudes, strict=True))
    path.write_text(f"{heading},amplitude ({unit})\n{rows}")
    return path


@pytest.mark.parametrize("damping", [0.15, 0.002])
def test_moments_match_adaptive_quadrature_however_sharp_the_resonance(brute, damping):
    def gain(omega):
        return brute.oscillator(omega, damping=damping)

    def moment(order):
        def density(omega):
            return omega**order * abs(gain(omega)) ** 2 * brute.waves(omega, 5, 7)

        return integrate.quad(density, 0.05, 60, points=[0.5, 2 * np.pi / 7, 2], limit=500)[0]

    m0, m1, m2, m4 = map(moment, (0, 1, 2, 4))
    found = response.linear(gain, spectrum="pierson-moskowitz").short_term({"hs": 5, "tz": 7})
    expected = [m0**0.5, 2 * np.pi * (m0 / m2) ** 0.5, m1 / (m0 * m2) ** 0.5, m2 / (m0 * m4) ** 0.5]
    assert [found.std, found.tz, found.alpha1, found.alpha2] == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize("spectrum", ["pierson-moskowitz", "jonswap", "ochi-hubble"])
def test_a_follower_of_the_waves_gives_back_the_sea_state(spectrum):
    found = response.linear(lambda omega: 1.0, spectrum=spectrum).short_term({"hs": [2, 9], "tz": [6, 10]})
    held = np.hypot(0.84, 0.54) if spectrum == "ochi-hubble" else 1  # Its published shares of hs.
    assert found.std == pytest.approx(held * np.array([0.5, 2.25]), rel=1e-3)
    assert found.tz == pytest.approx([6, 10], rel=1e-3)


def test_the_three_periods_of_one_sea_give_one_response(resonant):
    tp = 10.0
    periods = {"tp": tp, "tz": tp / (1.25 * np.pi) ** 0.25, "te": tp * special.gamma(1.25) / 1.25**0.25}
    stds = [float(resonant.short_term({"hs": 4, name: value}).std) for name, value in periods.items()]
    assert stds == pytest.approx([stds[0]] * 3, rel=1e-5)
    chosen = response.linear(resonant.gain, spectrum="pierson-moskowitz", period="tp")
    assert chosen.short_term({"hs": 4, "tz": 3, "tp": tp}).std == pytest.approx(stds[0])


def test_an_operator_in_hertz_radians_or_seconds_is_the_same(brute, resonant, tmp_path):
    omega = np.linspace(0.1, 6, 1200)
    axes = {"period (s)": 2 * np.pi / omega, "frequency (Hz)": omega / 2 / np.pi, "frequency (rad/s)": omega}
    for heading, first in axes.items():
        path = table(tmp_path / "rao.csv", heading, first, abs(brute.oscillator(omega)), "kN/m")
        found = response.linear(path, spectrum="pierson-moskowitz")
        state = {"hs": 4, "tz": 6}
        assert found.short_term(state).std == pytest.approx(resonant.short_term(state).std, rel=1e-4)
        assert found.unit == "kN"


def test_an_operator_with_capitals_an_empty_phase_or_no_header(tmp_path):
    (path := tmp_path / "rao.csv").write_text("PERIOD (S),AMPLITUDE (M/M),PHASE (RAD)\n1,2,\n60,2,\n")
    assert response.linear(path, spectrum="jonswap").unit == "M"
    path.write_text("0.01 0\n1 3\n")
    assert response.linear(path, spectrum="jonswap", first_column="Hz").gain(
        2 * np.pi * 0.34
    ) == pytest.approx(1)


def test_scale_mean_and_derivative(resonant):
    state = {"hs": 4, "tz": 6}
    plain = resonant.short_term(state)
    other = response.linear(resonant.gain, spectrum="pierson-moskowitz", scale=3, derivative=1, mean=7)
    velocity = other.short_term(state)
    assert velocity.std == pytest.approx(3 * plain.std * 2 * np.pi / plain.tz, rel=1e-6)
    assert velocity.largest(hours=3) == pytest.approx(
        7 + velocity.std * np.sqrt(2 * np.log(10800 / velocity.tz))
    )
    assert velocity.exceedance(float(velocity.largest(hours=3, percentile=90)), hours=3) == pytest.approx(0.1)
    assert resonant.spectrum(state).moment(0) == pytest.approx(plain.std**2, rel=1e-4)


@pytest.mark.parametrize("spectrum", ["jonswap", "torsethaugen"])
def test_interpolated_sea_states_agree_with_those_computed_alone(brute, spectrum):
    rng = np.random.default_rng(0)
    states = {"hs": rng.uniform(2, 12, 5000), "tp": rng.uniform(7, 16, 5000)}
    load = response.linear(lambda omega: brute.oscillator(omega, 10, 0.01), spectrum=spectrum)
    some = load.short_term({name: values[:500] for name, values in states.items()})
    errors = load.short_term(states).std[:500] / some.std - 1
    assert np.sqrt(np.mean(errors**2)) < 2e-3


def test_calm_and_missing_sea_states(resonant):
    found = resonant.short_term({"hs": [0, np.nan, 2], "tz": [0, 5, np.nan]})
    np.testing.assert_equal(found.largest(hours=1), [0, np.nan, np.nan])
    np.testing.assert_equal(found.damage(CURVE, hours=1), [0, np.nan, np.nan])


@pytest.mark.parametrize("slope", [3, 4, 8])
def test_narrow_band_damage_has_its_closed_form_and_is_every_method_s_limit(slope):
    load = ShortTerm(std=[0.01, 3, 50], tz=8, alpha1=1, alpha2=1)
    expected = 3600 / 8 * (2 * 2**0.5 * load.std) ** slope * special.gamma(1 + slope / 2) / 1e10
    ranges = SNCurve(measure="range", slope=slope, log10_a=10)
    amplitudes = SNCurve(measure="amplitude", slope=slope, log10_a=10 - slope * np.log10(2))
    for curve in (ranges, amplitudes):
        assert load.damage(curve, hours=1, method="narrow-band") == pytest.approx(expected, rel=1e-8, abs=0)
    for method in METHODS:
        assert load.damage(ranges, hours=1, method=method) == pytest.approx(expected, rel=6e-3, abs=0)


def test_two_slopes_an_endurance_limit_and_a_mean_match_incomplete_gamma_functions():
    bent = {"second_slope": 5, "knee_cycles": 1e7, "endurance_limit": 20.0}
    curve = SNCurve(measure="range", slope=3, log10_a=12.164, **bent)
    std = np.array([2.0, 5, 15, 60])
    scale, knee = 2 * 2**0.5 * std, (10**12.164 / 1e7) ** (1 / 3)

    def above(stress, m):
        return (
            (scale / knee) ** m
            * special.gamma(1 + m / 2)
            * special.gammaincc(1 + m / 2, (stress / scale) ** 2)
        )

    expected = 3600 / 1e7 * (above(knee, 3) + above(20, 5) - above(knee, 5))
    found = ShortTerm(std=std, tz=1).damage(curve, hours=1, method="narrow-band")
    assert found == pytest.approx(expected, rel=1e-3, abs=0)
    goodman = SNCurve(measure="range", slope=3, log10_a=10, mean_stress="goodman", strength=400)
    damages = [
        ShortTerm(std=5, tz=1, mean=200).damage(c, hours=1, method="narrow-band") for c in (goodman, CURVE)
    ]
    assert damages[0] == pytest.approx(8 * damages[1])


def test_wide_band_methods_match_their_published_forms():
    a1, a2, m = 0.8, 0.55, 3
    load = ShortTerm(std=2, tz=5, alpha1=a1, alpha2=a2)
    narrow = load.damage(CURVE, hours=1, method="narrow-band")
    d1 = 2 * (a1 * a2 - a2**2) / (1 + a2**2)
    r = (a2 - a1 * a2 - d1**2) / (1 - a2 - d1 + d1**2)
    d2 = (1 - a2 - d1 + d1**2) / (1 - r)
    q = 1.25 * (a2 - (d3 := 1 - d1 - d2) - d2 * r) / d1
    b = (a1 - a2) * (1.112 * (1 + a1 * a2 - a1 - a2) * np.exp(2.11 * a2) + a1 - a2) / (a2 - 1) ** 2
    factors = {
        "dirlik": (d1 * q**m * 6 / (2**1.5 * special.gamma(2.5)) + d2 * abs(r) ** m + d3) / a2,
        "tovo-benasciutti": b + (1 - b) * a2 ** (m - 1),
        "wirsching-light": 0.827 + 0.173 * (1 - (1 - a2**2) ** 0.5) ** 2.438,
    }
    for method, factor in factors.items():
        assert load.damage(CURVE, hours=1, method=method) / narrow == pytest.approx(factor)


def test_wide_band_damage_is_near_that_of_the_spectrum_s_rainflow_matrix(resonant):
    state = {"hs": 4, "tz": 6}
    exact = seaway.fatigue.spectral_cycles(resonant.spectrum(state), levels=48, tolerance=0.05).damage_rate(
        CURVE
    )
    assert resonant.short_term(state).damage(CURVE, hours=1) == pytest.approx(3600 * exact, rel=0.05)


def test_doubts_about_an_operator_are_announced(tmp_path):
    def doubt(text, omega, amplitudes, state=None, spectrum="jonswap"):
        load = response.linear(table(tmp_path / "a.csv", "omega", omega, amplitudes), spectrum=spectrum)
        with pytest.warns(SeawayWarning, match=text):
            return load.short_term(state or {"hs": 3, "tz": 6})

    held = doubt("outside the operator's table", [0.2, 0.8], [1, 1])
    assert held.std == pytest.approx(0.75, rel=1e-3)
    cut = response.linear(tmp_path / "a.csv", spectrum="pierson-moskowitz", beyond="zero")
    assert cut.short_term({"hs": 3, "tp": 10}).std ** 2 == pytest.approx(
        9 / 16 * np.exp(-1.25 * (0.2 * np.pi / 0.8) ** 4), rel=1e-5
    )
    doubt("in Hz, rad/s or s", [0.03, 0.4], [1, 0])
    doubt("rests on one row", [0.1, 0.6, 0.7, 0.8, 5], [1, 1, 9, 1, 0])
    doubt(
        "no jonswap spectrum has their Tz",
        [0.1, 9],
        [1, 1],
        {"hs": 1, "tz": 2},
        {"use": "jonswap", "cutoff": 3},
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r, p: response.linear(r.gain, spectrum=seaway.spectrum("jonswap", hs=3)), "Leave them out"),
        (lambda r, p: response.linear(lambda omega: 0 * omega, spectrum="jonswap"), "operator is zero"),
        (lambda r, p: response.linear(lambda omega: omega[:3], spectrum="jonswap"), "one finite value"),
        (
            lambda r, p: response.linear(table(p, "omega", [0, 3], [1, 1], "deg/deg"), spectrum="jonswap"),
            "per metre",
        ),
        (lambda r, p: r.short_term({"hs": 3}), "needs hs and tz or tp or te"),
        (lambda r, p: r.short_term({"hs": -3, "tz": 4}), "hs must be 0 or more"),
        (lambda r, p: r.short_term({"hs": [1, 2], "tz": [4, 5, 6]}), "one value each"),
        (lambda r, p: r.short_term({"hs": 3, "tz": 4}).largest(hours=3, percentile=0.9), "as 90 for nine"),
        (lambda r, p: ShortTerm(std=1, tz=5).damage(CURVE, hours=1), "needs the bandwidths"),
        (
            lambda r, p: ShortTerm(std=1, tz=5).damage(CURVE, hours=1, method="dirlick"),
            "Did you mean 'dirlik'",
        ),
    ],
)
def test_bad_input_is_refused(resonant, tmp_path, call, message):
    with pytest.raises(SeawayError, match=message):
        call(resonant, tmp_path / "a.csv")
