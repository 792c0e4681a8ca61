"""Counting at the boundary: kinds of input, gaps, streams, channels and other people's counters."""

import pickle

import attrs
import numpy as np
import pandas as pd
import pytest

import seaway
import seaway.testing
from seaway import SeawayError, SeawayWarning

LOAD = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
RANGES = [4, 3, 4, 8, 9, 8, 6]
counter = seaway.counter("rainflow")


@attrs.frozen
class SimpleRange(seaway.CycleCounter):
    def _pair(self, peaks):
        steps = list(range(len(peaks) - 1))
        return steps, [step + 1 for step in steps], [0.5] * len(steps)


@pytest.mark.parametrize(
    "load",
    [
        tuple(LOAD),
        np.array(LOAD, dtype=np.int8),
        (np.array(LOAD) + 4).astype(np.uint8),
        np.array(LOAD, dtype=np.float32),
        np.array(LOAD, dtype=">f8"),
        np.repeat(np.array(LOAD, dtype=float), 2)[::2],
        pd.Series(LOAD, index=np.arange(9)[::-1] / 4),
        pd.Series(LOAD, dtype="Int64"),
        pd.DataFrame({"load": LOAD}),
        seaway.Signal(channels={"load": np.array(LOAD, dtype=float)}),
    ],
    ids=lambda load: type(load).__name__,
)
def test_kinds_of_input(load):
    assert counter.count(load).ranges.tolist() == RANGES


@pytest.mark.parametrize(
    ("load", "options", "message"),
    [
        ([0, 1, np.inf, 0], {}, "infinite value at position 2"),
        ([np.nan, np.inf, -np.inf], {"gaps": "bridge"}, "infinite value at position 1"),
        ([0, 1, np.nan, 0], {}, r"gap \(NaN\) at position 2.*gaps='split'"),
        (np.ma.masked_equal([0, 9, 1], 9), {}, "gap .* at position 1"),
        (pd.Series([0, None, 1], dtype="Int64"), {}, "gap .* at position 1"),
        (LOAD, {"gaps": "spilt"}, "Did you mean 'split'"),
        (np.zeros((5, 2)), {}, "one column"),
        (3.0, {}, "one column"),
        (["a", "b"], {}, "real numbers"),
    ],
)
def test_bad_loads(load, options, message):
    with pytest.raises(SeawayError, match=message):
        counter.count(load, **options)


@pytest.mark.parametrize(("gaps", "ranges"), [("split", [2, 1]), ("bridge", [5, 1])])
def test_the_result_states_the_gap_rule(gaps, ranges):
    with pytest.warns(SeawayWarning, match=f"1 gap from position 2 on, where 2 of 6 .*gaps = '{gaps}'"):
        cycles = counter.count([0, 2, np.nan, np.nan, 5, 4], gaps=gaps)
    assert (cycles.ranges.tolist(), cycles.gaps, cycles.gap_rule) == (ranges, 1, gaps)
    assert gaps in repr(cycles)


def test_a_refused_chunk_leaves_the_stream_as_it_was():
    stream = counter.stream()
    parts = [stream.feed(LOAD[:4])]
    for chunk in ([7, np.inf], [7, np.nan]):
        with pytest.raises(SeawayError, match="position 5"):
            stream.feed(chunk)
    assert seaway.Cycles.join([*parts, stream.feed(LOAD[4:]), stream.finish()]).ranges.tolist() == RANGES
    with pytest.raises(SeawayError, match="finished"):
        stream.feed(LOAD)


def test_a_stream_holds_only_its_residue():
    stream, random = counter.stream(), np.random.default_rng(0)
    assert sum(len(stream.feed(random.standard_normal(100_000))) for _ in range(5)) > 160_000
    assert len(pickle.dumps(stream)) < 4000


@pytest.mark.parametrize("gaps", ["split", "bridge"])
def test_a_load_long_enough_for_two_threads_counts_as_in_small_chunks(gaps):
    load = np.random.default_rng(0).standard_normal(700_000)
    load[200_000:300_000], load[[5, 131_071, 131_072, 650_000]] = load[200_000:300_000].round(1), np.nan
    stream, whole = counter.stream(gaps=gaps), counter.count(load, gaps=gaps)
    joined = seaway.Cycles.join([*map(stream.feed, np.array_split(load, 333)), stream.finish()])
    np.testing.assert_equal(attrs.asdict(whole), attrs.asdict(joined))
    load[600_000] = np.inf
    with pytest.raises(SeawayError, match="position 600000"):
        counter.count(load, gaps=gaps)


def test_channels_are_counted_like_single_loads():
    table = np.random.default_rng(0).standard_normal((500, 3))
    expected = [counter.count(column).ranges.tolist() for column in table.T]
    named = dict(zip("abc", table.T, strict=True))
    for channels in (table, named, pd.DataFrame(named), seaway.Signal(channels=named)):
        assert [c.ranges.tolist() for c in counter.count_channels(channels, workers=2).values()] == expected
    with pytest.raises(SeawayError, match="channel 'b'.*position 1"):
        counter.count_channels({"a": LOAD, "b": [0, np.inf]})
    with pytest.raises(SeawayError, match="Transpose"):
        counter.count_channels(table.T)


def test_a_counter_with_only_pair_works_everywhere():
    seaway.testing.check(simple := SimpleRange())
    with pytest.warns(SeawayWarning, match="'SimpleRange' cannot count a load as it arrives"):
        stream = simple.stream()
    assert len(stream.feed(LOAD[:5])) + len(stream.feed(LOAD[5:])) == 0
    steps = np.abs(np.diff(LOAD)).tolist()
    assert stream.finish().ranges.tolist() == simple.count_channels({"a": LOAD})["a"].ranges.tolist() == steps


@pytest.mark.parametrize("pairs", [([0], [99], [1]), ([0], [1], [-1]), ([0, 1], [1], [1]), ([0.5], [1], [1])])
def test_a_faulty_counter_is_named(pairs):
    @attrs.frozen
    class Faulty(seaway.CycleCounter):
        def _pair(self, peaks):
            return pairs

    with pytest.raises(SeawayError, match="'Faulty' is faulty"):
        Faulty().count(LOAD)


def test_the_kit_finds_a_stream_that_loses_cycles():
    @attrs.frozen
    class Forgetful(SimpleRange):
        def _close(self, peaks):
            return *self._pair(peaks), np.arange(0)

    with pytest.raises(AssertionError, match="streams_to_the_same_cycles"):
        seaway.testing.check(Forgetful())
