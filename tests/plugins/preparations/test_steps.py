"""The steps of preparation against pandas, and models that are fitted after them."""

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import seaway
from seaway.comparison import prepare
from seaway.inference.autocorrelation import autocorrelation
from seaway.plugin.preparations import Preparation

STEPS = ["block-maxima", "remove-season", "break-ties"]


@pytest.fixture(scope="module")
def frame():
    """Eight years of three-hour sea states, with storms that last and a strong season."""
    time = pd.date_range("2001-01-01", "2009-01-01", freq="3h", inclusive="left")
    noise = np.random.default_rng(1).standard_normal((2, len(time) + 7))
    first, second = (np.convolve(row, np.ones(8), "valid") / 8**0.5 for row in noise)
    winter = np.cos(2 * np.pi * time.day_of_year.to_numpy() / 365)
    hs = np.exp(0.3 + 0.5 * winter + 0.3 * first)
    return pd.DataFrame({"hs": hs.round(2), "tz": (5 * hs**0.3 * np.exp(0.1 * second)).round(1)}, index=time)


@pytest.fixture(scope="module")
def record(frame):
    return seaway.Record(
        columns={name: frame[name].to_numpy() for name in frame}, time=frame.index.to_numpy(), state_hours=3.0
    )


@pytest.fixture(scope="module")
def model(record):
    return seaway.joint("prepared", model="bivariate-lognormal", steps=STEPS).fit(record)


def test_block_maxima_keep_their_companions_and_last_as_long_as_a_block(frame, record):
    blocks = frame.groupby((frame.index - pd.Timestamp("1970-01-01")).days // 2)["hs"]
    expected = frame.loc[blocks.idxmax()[blocks.size() >= 0.6 * 16]]
    maxima = prepare(record, ["block-maxima"])
    np.testing.assert_array_equal(np.column_stack([maxima["hs"], maxima["tz"]]), expected)
    assert maxima.state_hours == 48


@pytest.mark.parametrize(("name", "steps"), [("hs", 2), ("tz", 0)])
def test_the_season_is_removed_by_the_papers_equation_1(frame, record, name, steps):
    values = frame[name]
    weeks = values.groupby(np.minimum((frame.index.day_of_year - 1) // 7, 51))
    unshifted = (values - weeks.transform("mean")) / weeks.transform("std") + values.mean()
    assert next(w for w in range(9) if (unshifted + w * values.std()).min() > 0) == steps
    np.testing.assert_allclose(prepare(record, ["remove-season"])[name], unshifted + steps * values.std())


def test_ties_are_broken_by_the_seed_and_keep_the_order(record):
    one, same, other = (prepare(record, [{"use": "break-ties", "seed": s}])["tz"] for s in (1, 1, 2))
    assert len(np.unique(one)) == len(one) and (one == same).all() and (one != other).any()
    assert np.abs(one - record["tz"]).max() <= 0.05 + 1e-12
    assert (np.diff(record["tz"][np.argsort(one)]) >= 0).all()


def test_the_autocorrelation_is_pandas_and_shows_the_season_gone(frame, record):
    hours, values = autocorrelation(record, "hs", 30)
    assert hours.tolist() == list(range(3, 31, 3))
    np.testing.assert_allclose(values, [frame["hs"].autocorr(lag) for lag in range(1, 11)], atol=1e-3)
    before, after = (autocorrelation(prepare(record, s), "hs", 24 * 365)[1][-1] for s in (STEPS[:1], STEPS))
    assert before > 0.5 and abs(after) < 0.1


def test_samples_come_back_in_physical_units_with_their_season(record, model):
    maxima = prepare(record, ["block-maxima"])
    assert (model.state_hours, len(model.record)) == (48, len(maxima))
    for name, draws in zip(model.names, model.sample(20_000, seed=1).T, strict=True):
        assert stats.ks_2samp(draws, maxima[name]).pvalue > 0.01
    simulated = model.simulate(model.record, seed=1)
    month = pd.DatetimeIndex(maxima.time).month
    for chosen in (month == 1, month == 7):
        assert simulated["hs"][chosen].mean() == pytest.approx(maxima["hs"][chosen].mean(), rel=0.08)


def test_density_and_transform_are_those_of_the_samples(model):
    draws = model.sample(3000, seed=2)
    scores = model.to_normal(draws)
    assert all(stats.kstest(column, "norm").pvalue > 0.01 for column in scores.T)
    np.testing.assert_allclose(model.from_normal(scores[:50]), draws[:50], rtol=1e-5)
    np.testing.assert_allclose(model.from_normal(scores), draws, rtol=2e-3)
    at, step = draws[:20], 1e-4
    slopes = [
        (model.to_normal(at + e) - model.to_normal(at - e)) @ e / (2 * step**2) for e in step * np.eye(2)
    ]
    jacobian = stats.norm.pdf(scores[:20]).prod(axis=1) * slopes[0] * slopes[1]
    np.testing.assert_allclose(model.pdf(at), jacobian, rtol=2e-3)


@pytest.mark.parametrize("method", ["iform", "isorm", "direct-sampling", "highest-density"])
def test_a_contour_counts_two_day_states_in_physical_units(model, method):
    contour = seaway.contour(method).compute(model, return_period=1)
    draws, whole = model.sample(100_000, seed=3), method in ("isorm", "highest-density")
    beyond = ~contour.contains(draws) if whole else draws[:, 0] > contour["hs"].max()
    assert beyond.mean() == pytest.approx(2 / 365.25, rel=3 / np.sqrt(100_000 * 2 / 365.25))


def test_a_saved_model_keeps_its_season(model, tmp_path):
    model.save(tmp_path / "model.json")
    loaded = seaway.load(tmp_path / "model.json")
    np.testing.assert_array_equal(loaded.sample(50, seed=1), model.sample(50, seed=1))
    assert loaded.state_hours == 48


@attrs.frozen
class OneWay(Preparation):
    def _apply(self, record):
        return attrs.evolve(record, columns={name: record[name] ** 2 for name in record.variables})


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        (["remove-season", "block-maxima"], "Put 'block-maxima' first"),
        (["remove-season", "remove-season"], "Keep one"),
        ([OneWay()], "does not say how to restore"),
    ],
)
def test_steps_that_cannot_be_undone_are_refused(steps, message):
    with pytest.raises(seaway.SeawayError, match=message):
        seaway.joint("prepared", model="bivariate-lognormal", steps=steps)


@pytest.mark.parametrize("step", ["block-maxima", "remove-season"])
def test_a_record_without_times_is_refused(record, step):
    with pytest.raises(seaway.SeawayError, match="has no times"):
        prepare(attrs.evolve(record, time=None), [step])


def test_a_season_needs_the_whole_year_and_wants_several(frame):
    with pytest.raises(seaway.SeawayError, match="week 27 of the year has 0 values"):
        prepare(frame[:"2001-06-30"], ["remove-season"])
    with pytest.warns(seaway.SeawayWarning, match="season rests on 1.0 years"):
        prepare(frame[:"2001-12-31"], ["remove-season"])
