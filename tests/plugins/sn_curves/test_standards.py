"""Named curves against values from the formulas, fatpack and qats, and the standards' other columns."""

import math

import numpy as np
import pytest

import seaway
from seaway import SeawayError, fatigue, response
from seaway.fatigue.units import check_unit

# log10 a of the second line, as printed. No curve is built from these, so they check the other constants.
SECOND_LINES = {
    "b1": 17.146,
    "b2": 16.856,
    "c": 16.320,
    "c1": 16.081,
    "c2": 15.835,
    "d": 15.606,
    "e": 15.350,
    "f": 15.091,
    "f1": 14.832,
    "f3": 14.576,
    "g": 14.330,
    "w1": 14.101,
    "w2": 13.845,
    "w3": 13.617,
}
OF_2024 = SECOND_LINES | {"b1": 17.222, "b2": 16.931, "c": 16.615, "c1": 16.377, "c2": 16.130}


@pytest.mark.parametrize(
    ("name", "options", "stress", "cycles"),
    [
        ("dnv-d-air", {}, 100, 1_458_814),
        ("dnv-d-air", {"thickness": 20}, 100, 1_458_814),
        ("dnv-d-air", {"thickness": 60}, 100, 862_727),
        ("dnv-d-air", {"thickness": 60}, 52, 6_135_687),  # Below the knee only before the correction.
        ("dnv-d-air", {"scf": 2, "design_factor": 3}, 50, 1_458_814 / 3),
        ("dnv-d-free-corrosion", {}, 10, 10**8.687),
        ("en1993-71", {}, 100, 715_822),
        ("en1993-71", {}, 30, 80_616_164),
        ("en1993-71", {}, 25, math.inf),
        ("en1993-71", {"gamma_mf": 1.35}, 71 / 1.35, 2e6),
        ("en1993-90", {"thickness": 50}, 90 * 0.5**0.2, 2e6),
        ("api-wj", {}, 100, 10**6.48),
        ("api-wj", {"thickness": 32, "reference_thickness": 16, "thickness_exponent": 1}, 50, 10**6.48),
        ("dnv-t-air", {"thickness": 32, "thickness_exponent": 0.25}, 100, 10**6.48 / 2**0.75),
        ("dnv-d-air", {"edition": 2024, "thickness": 60, "thickness_exponent": 0.2}, 100, 862_727),
    ],
)
def test_cycles_to_failure(name, options, stress, cycles):
    assert fatigue.sn_curve(name, **options).cycles_to_failure(stress) == pytest.approx(cycles, rel=1e-6)


@pytest.mark.parametrize("environment", ["air", "cathodic"])
def test_the_second_lines_are_those_printed(environment):
    for edition, lines in ((2016, SECOND_LINES), (2024, OF_2024)):
        for detail, log10_a in lines.items():
            curve = fatigue.sn_curve(f"dnv-{detail}-{environment}", edition=edition)
            assert math.log10(curve.cycles_to_failure(1.0)) == pytest.approx(log10_a, abs=0.002), detail
            assert str(edition) in curve.source
    tubular = fatigue.sn_curve(f"dnv-t-{environment}")
    assert math.log10(tubular.cycles_to_failure(1.0)) == pytest.approx(16.13, abs=0.005)


def test_weibull_ranges_do_the_damage_of_the_closed_form():
    """qats.fatigue.sn.minersum_weibull: a scale of 10 MPa, a shape of 1, 0.16 cycles a second, 20 years."""
    edges = np.linspace(0, 400, 40_001)
    counts = -np.diff(np.exp(-edges / 10)) * 0.16 * 20 * 31_557_600
    cycles = seaway.Cycles.from_ranges((edges[1:] + edges[:-1]) / 2, counts=counts)
    assert fatigue.sn_curve("dnv-d-air").damage(cycles) == pytest.approx(0.224461, rel=1e-5)


def test_a_counted_run_with_corrections(data):
    moment = seaway.read_signal(data("openfast/Test2.outb"), channels="TwrBsMyt")["TwrBsMyt"]
    cycles = seaway.counter("rainflow").count(0.00108 * moment)
    curve = fatigue.sn_curve("dnv-d-air", scf=1.2, thickness=60)
    assert curve.damage(cycles) == pytest.approx(2.36184e-5, rel=1e-5)
    assert curve.damage(np.float64(3) * cycles) == pytest.approx(3 * 2.36184e-5, rel=1e-5)


def test_concentration_raises_the_mean_and_thickness_does_not():
    rule = {"use": "goodman", "strength": 400}
    curve = fatigue.sn_curve("dnv-d-air", scf=2, thickness=60)
    found = fatigue.sn_curve(curve, mean_stress=rule).cycles_to_failure(25, mean=100)
    assert found == pytest.approx(862_727, rel=1e-6)


def test_a_name_serves_a_response():
    load = response.ShortTerm(std=200.0, tz=8.0)
    expected = 3600 / 8 * (math.sqrt(8) * 200) ** 3 * math.gamma(2.5) / 10**11.687
    found = load.damage("dnv-d-free-corrosion", hours=1, method="narrow-band")
    assert found == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("en1993-72", "Did you mean 'en1993-"),
        ({"use": "dnv-d-air", "thickness": 0.06}, "in metres"),
        ({"use": "api-wj", "reference_thickness": 0.016}, "in metres"),
        ({"use": "api-wj", "thickness": 40}, "Give `thickness_exponent` and `reference_thickness` from"),
        ({"use": "dnv-t-cathodic", "thickness": 40}, "Give `thickness_exponent` from"),
        ({"use": "dnv-c-air", "edition": 2024, "thickness": 40}, "Give `thickness_exponent` from"),
        ({"use": "dnv-d-air", "edition": 2024, "thickness": 40}, "Give `thickness_exponent` from"),
        ({"use": "dnv-d-free-corrosion", "edition": 2024, "thickness": 40}, "Give `thickness_exponent` from"),
        ({"use": "dnv-t-air", "edition": 2024}, "as of 2016"),
        ({"measure": "range", "slope": 3, "log10_a": 12, "thickness": 60}, "reference_thickness"),
        ({"measure": "range", "slope": 3, "log10_a": 12, "mean_stress": "godman"}, "Did you mean 'goodman'"),
        (3, "expected an SNCurve"),
    ],
)
def test_bad_curves(spec, message):
    with pytest.raises(SeawayError, match=message):
        fatigue.sn_curve(spec)


def test_a_load_in_another_unit_needs_a_scale():
    curve = fatigue.sn_curve("api-wj")
    for unit, scale in (("N/mm^2", 1), ("", 1), ("kN·m", 0.001), ("Pa", 1.3e-6)):
        check_unit(unit, scale, curve)
    for unit, scale in (("kN-m", 1), ("kPa", -1), ("ksi", 1), ("Pa", 1.3)):
        with pytest.raises(SeawayError, match="`scale`"):
            check_unit(unit, scale, curve)


def test_a_study_says_how_its_named_curve_was_checked():
    def unchecked(curve):
        study = {"data": {"path": {"load": [0.0, 50, -50, 0]}, "rate": 1}, "fatigue": {"curve": curve}}
        return [item["text"] for item in seaway.run(study)["notices"] if item["code"] == "unchecked-curve"]

    assert unchecked({"measure": "range", "slope": 3, "log10_a": 12}) == []
    assert ["not against the standard's text" in text for text in unchecked("en1993-71")] == [True]
    thick = {"use": "dnv-d-air", "edition": 2024, "thickness": 60, "thickness_exponent": 0.2}
    assert len(unchecked(thick)) == 2 and len(unchecked(thick | {"reference_thickness": 25})) == 1
    with pytest.warns(seaway.SeawayWarning, match="25 mm .* was not checked"):
        fatigue.sn_curve(thick)
