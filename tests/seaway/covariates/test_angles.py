"""Angles go round, and records that were cut to a sector are known for it."""

import attrs
import numpy as np
import pytest
from scipy import stats

import seaway
from seaway.comparison import empirical_copula
from seaway.covariates import circular_correlation, circular_mean, unwrapped
from seaway.values.summaries import record_summary

pytestmark = pytest.mark.filterwarnings("ignore::seaway.SeawayWarning")
HS_TZ = {"use": "nataf", "marginals": {"hs": "lognormal", "tz": "lognormal"}}


@pytest.fixture(scope="module")
def northerly():
    rng = np.random.default_rng(0)
    offsets = np.degrees(rng.vonmises(0, 4, 2000))
    hs = np.exp(0.01 * offsets + rng.normal(0, 0.3, 2000))
    return seaway.Record(columns={"hs": hs, "wave_direction": (350 + offsets) % 360}, state_hours=3.0)


def turned(record, by):
    return attrs.evolve(
        record, columns={**record.columns, "wave_direction": (record["wave_direction"] + by) % 360}
    )


def test_means_and_correlations_know_that_359_is_next_to_1(northerly):
    angles, hs = northerly["wave_direction"], northerly["hs"]
    mean = record_summary(northerly)["variables"]["wave_direction"]["mean"]
    assert mean == pytest.approx(stats.circmean(angles, 360))
    assert circular_mean([359, 3, np.nan]) == pytest.approx(1) and np.isnan(circular_mean([0, 180]))
    c, s, cs = np.corrcoef([hs, np.cos(np.radians(angles)), np.sin(np.radians(angles))])[[0, 0, 1], [1, 2, 2]]
    mardia = np.sqrt((c**2 + s**2 - 2 * c * s * cs) / (1 - cs**2))
    assert circular_correlation((angles + 77) % 360, hs) == pytest.approx(mardia)
    assert unwrapped([350, 355, 5]).tolist() == [350, 355, 365] and unwrapped([20, 90]).tolist() == [20, 90]


def test_the_directions_of_a_record_are_known_for_angles(northerly):
    records = [turned(northerly, by) for by in (0, 180)]
    taus = [empirical_copula(each["wave_direction"], each["hs"]).measures().tau for each in records]
    assert taus == pytest.approx(
        [stats.kendalltau(np.asarray(records[1]["wave_direction"]), northerly["hs"])[0]] * 2, abs=0.002
    )
    torn, whole = (
        seaway.marginal("normal").fit(each["wave_direction"]).inference.warnings for each in records
    )
    assert ([notice.code for notice in torn], whole) == (["angle"], ())
    assert type(np.cos(northerly["wave_direction"])) is np.ndarray
    assert type(northerly["wave_direction"].max()) is np.float64


@pytest.mark.parametrize("kappa", [0.1, 2, 400])
def test_von_mises_is_scipys(kappa):
    model, peer = seaway.marginal("von-mises", direction=200, concentration=kappa), stats.vonmises(kappa)
    x = np.array([1, 120, 195, 200, 207, 359])
    assert model.pdf(x) == pytest.approx(np.radians(peer.pdf(np.radians(x - 200))), rel=1e-9)
    assert model.cdf(x) == pytest.approx(peer.cdf(np.radians(x - 200)) - peer.cdf(np.radians(-200)), abs=2e-6)


def test_von_mises_is_fitted_across_north(northerly):
    assert seaway.marginal("von-mises", direction=0, concentration=2).pdf(0) == pytest.approx(
        0.00900390, abs=1e-8
    )
    half = np.degrees(np.arccos(0.697775))
    fitted = seaway.marginal("von-mises").fit([360 - half, half] * 2)
    assert fitted.concentration == pytest.approx(2, abs=1e-5)
    kappa, mean, _ = stats.vonmises.fit(np.radians(northerly["wave_direction"]), fscale=1)
    for angles in (northerly["wave_direction"], (northerly["wave_direction"] + 180) % 360 - 180):
        fitted = seaway.marginal("von-mises").fit(angles)
        assert (fitted.direction, fitted.concentration) == pytest.approx((np.degrees(mean) % 360, kappa))


def test_a_mixture_finds_its_components_in_rounded_directions():
    rng = np.random.default_rng(1)
    angles = np.degrees(np.append(rng.vonmises(-0.1, 8, 900), rng.vonmises(3.5, 3, 600)))
    fitted = seaway.marginal("von-mises-mixture", most_components=3).fit(np.round(angles % 360, -1))
    assert fitted.weight == pytest.approx([0.6], abs=0.02)
    assert fitted.direction == pytest.approx([354.3, 200.5], abs=4)
    assert fitted.concentration == pytest.approx([8, 3], rel=0.15)


@pytest.mark.parametrize("marginal", ["von-mises", "normal"])
def test_turning_the_compass_only_turns_a_joint_model(northerly, marginal, tmp_path):
    model = seaway.joint("nataf", marginals={"wave_direction": marginal, "hs": "lognormal"})
    first, second = (model.fit(turned(northerly, by)) for by in (0, 180))
    first.save(tmp_path / "model.json")
    loaded = seaway.load(tmp_path / "model.json")
    assert loaded.logpdf(northerly) == pytest.approx(second.logpdf(turned(northerly, 180)), abs=2e-3)
    drawn = loaded.sample(500, seed=0)[:, 0]
    assert 0 <= drawn.min() < 5 and 355 < drawn.max() < 360
    contours = [seaway.contour("iform").compute(each, return_period=0.01) for each in (first, second)]
    assert contours[0].outside == contours[1].outside < 400
    assert "angle" in [notice.code for notice in first.inference.warnings]


@pytest.fixture(scope="module")
def sector(sea):
    return sea.record.take(abs(sea.record["wave_direction"] - 300) < 20)


def test_a_record_cut_to_a_sector_is_recognised(sea, sector):
    def cuts(record):
        warnings = seaway.joint(HS_TZ).fit(record).inference.warnings
        return [notice for notice in warnings if getattr(notice, "code", "") == "cut-record"]

    assert "wave direction from 280 to 320 degrees" in cuts(sector)[0]
    assert cuts(sector.select(["hs", "tz"]))[0].serious
    outages = np.arange(len(sea.record)) // 600 % 3 == 0
    assert cuts(sea.record) == cuts(sea.record.take(outages)) == []


def test_the_contour_of_a_sector_allows_for_its_share_of_time(sector):
    rows = {"time": sector.time, "hs": sector["hs"], "tz": sector["tz"]}
    model = seaway.joint(HS_TZ).fit(seaway.read(rows, observed_years=30))
    contour = seaway.contour("iform").compute(model, return_period=1)
    assert contour.probability == pytest.approx(30 / len(sector))
    assert contour["hs"].max() == pytest.approx(model.marginal_isf("hs", 30 / len(sector)))
    assert not model.inference.warnings
