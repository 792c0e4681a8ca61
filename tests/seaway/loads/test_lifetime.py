"""Lifetime sums against closed forms for sine waves, and against rainflow and fatpack on real runs."""

import math
import random

import numpy as np
import pytest

import seaway
from seaway import SeawayError, loads
from seaway.runtime.workers import Lost, pooled

YEAR = 31_557_600
WIND = {"use": "weibull2", "scale": 20 / math.sqrt(math.pi), "shape": 2}
BINS = [3, 10, 15, 25]
P = np.array([0.475816, 0.285118, 0.163438])
CURVE = {"measure": "range", "slope": 3, "log10_a": 12}


def swing(size, seconds=100):
    """One cycle a second, from a maximum to a maximum."""
    return size / 2 * np.cos(np.pi * np.arange(2 * seconds + 1))


def run(size, wind=8.0, seconds=100, **others):
    channels = {"M": swing(size, seconds), "U": np.full(2 * seconds + 1, wind), **others}
    return seaway.Signal(channels=channels, time=np.arange(2 * seconds + 1) / 2)


def write(path, size, wind=8.0, unit="kN-m", seconds=100):
    rows = (f"{step / 2}\t{wind}\t{value:.6E}\n" for step, value in enumerate(swing(size, seconds)))
    path.write_text(f"A turbine\n\nTime\tU\tM\n(s)\t(m/s)\t({unit})\n" + "".join(rows))
    return path


@pytest.fixture
def folder(tmp_path):
    for index, (size, wind) in enumerate([(10, 5), (20, 8), (30, 12), (40, 20)]):
        write(tmp_path / f"run{index}.out", size, wind)
    return tmp_path


def assess(cases, channel=None, **options):
    keys = {"wind": WIND, "bins": BINS, "wind_channel": "U", "years": 20} | options
    return loads.lifetime(cases, channels={"M": channel or {"curve": CURVE}}, **keys)


def codes(life):
    """But for those that all these few, heavy runs draw."""
    return [notice.code for notice in life.warnings if notice.code not in ("damage-above-one", "few-seeds")]


def test_three_real_runs(data):
    life = loads.lifetime(
        data("openfast") / "Test?.outb",
        years=20,
        wind=WIND,
        bins=BINS,
        wind_channel="WindVxi",
        channels={
            "TwrBsMyt": loads.Channel(slope=4, scale=0.00108, curve="en1993-71"),
            "RootMyc1": {"slope": 10},
            "weld": {"sum": {"TwrBsMyt": 0.00108}, "unit": "MPa", "curve": "dnv-d-air"},
        },
    )
    tower, blade, weld = life.channels.values()
    assert [group["probability"] for group in life.groups] == pytest.approx(P, abs=1e-6)
    assert tower.run_ranges == pytest.approx([27156.01, 32148.38, 39456.82], rel=1e-6)
    assert blade.run_ranges == pytest.approx([4717.56, 6058.80, 5915.41], abs=0.005)
    assert (tower.equivalent_range, tower.range_at(1e7)) == pytest.approx((31297.20, 88214.30), rel=1e-6)
    assert (blade.equivalent_range, blade.range_at(1e7)) == pytest.approx((5597.18, 8471.93), rel=1e-6)
    assert (weld.damage, tower.damage) == pytest.approx((6.7971, 13.5971), rel=1e-5)
    assert [(notice.code, notice.serious) for notice in life.warnings] == [
        *[("damage-above-one", True)] * 2,
        ("few-seeds", False),
    ]


def test_seeds_share_their_bin(folder):
    life = assess(folder / "*.out", availability=0.9)
    parts = P * [(10**3 + 20**3) / 2, 30**3, 40**3] * 0.9
    channel = life.channels["M"]
    assert channel.equivalent_range == pytest.approx(parts.sum() ** (1 / 3), rel=1e-6)
    assert channel.damage == pytest.approx(parts.sum() * 20 * YEAR / 1e12, rel=1e-5)
    assert channel.life == pytest.approx(20 / channel.damage)
    assert list(channel.shares.values()) == pytest.approx(parts / parts.sum(), rel=1e-5)
    assert (life.probability, channel.unit) == (pytest.approx(P.sum(), abs=1e-6), "kN-m")
    counts, edges = channel.histogram
    cycles = np.array([P[0] / 2, P[0] / 2, P[1], P[2]]) * 0.9 * 20 * YEAR
    assert counts[np.searchsorted(edges, [10, 20, 30, 40], side="right") - 1] == pytest.approx(
        cycles, rel=1e-5
    )
    assert counts.sum() == pytest.approx(cycles.sum(), rel=1e-5)


def test_probabilities_events_and_shares_mix():
    cases = [
        {"path": run(10, seconds=50), "share": 0.75},
        {"path": run(20), "share": 0.25, "name": "yawed"},
        {"path": run(30), "probability": 0.1},
        {"path": run(80, seconds=10), "events": 1000},
    ]
    life = assess(cases, bins=[3, 10])
    timed = (P[0] * (0.75 * 10**3 + 0.25 * 20**3) + 0.1 * 30**3) * 20 * YEAR
    assert life.channels["M"].damage == pytest.approx((timed + 1000 * 10 * 80**3) / 1e12, rel=1e-5)
    assert life.channels["M"].histogram[0].sum() == pytest.approx((P[0] + 0.1) * 20 * YEAR + 1e4, rel=1e-5)


def test_a_table_of_cases_as_a_spreadsheet_saves_it(folder):
    rows = ["File;Wind speed (m/s);Probability (%);Events;Seed", ".\\run0.out;5,5;;;1", "run[12].out;;10;;2"]
    (folder / "cases.csv").write_text("\r\n".join([*rows, "run3.out;25;;7;3", ""]), encoding="utf-8-sig")
    life = assess((), table=folder / "cases.csv", bins=[3, 10], wind_channel=None)
    timed = (P[0] * 10**3 + 0.1 * (20**3 + 30**3) / 2) * 20 * YEAR
    assert life.channels["M"].damage == pytest.approx((timed + 700 * 40**3) / 1e12, rel=1e-5)
    (folder / "cases.csv").write_text("path,wind_speed,hours\nrun0.out,5,100\n")
    with pytest.raises(SeawayError, match="'hours' looks like a weight"):
        assess((), table=folder / "cases.csv")


def test_a_record_is_a_climate():
    time = np.datetime64("2001-01-01") + np.arange(400) * np.timedelta64(1, "D")
    record = seaway.read({"time": time, "wind_speed": np.tile([1.0, 4, 9, 10], 100)})
    life = assess([{"path": run(10)}, {"path": run(20, wind=15)}], wind=record, bins=[3, 10, 15])
    assert [group["probability"] for group in life.groups] == [0.5, 0.25]


def test_the_start_up_is_dropped():
    signal = run(10)
    signal["M"][:20] *= 50
    life = assess([{"path": signal, "probability": 1}], start=10, end=60)
    assert (life.channels["M"].equivalent_range, life.runs[0]["seconds"]) == (pytest.approx(10), 50)


def test_a_sweep_finds_the_worst_angle_and_the_other_channels_then():
    signal = run(0, X=swing(10 * math.cos(math.pi / 6)), Y=swing(5), N=np.linspace(0, 1e-6, 201))
    channels = {"ring": {"around": ["X", "Y"], "angles": 12, "sum": {"N": 2}}}
    ring = loads.lifetime([{"path": signal, "probability": 1}], channels=channels, years=1).channels["ring"]
    assert ring.angle == 30
    assert ring.angle_ranges == pytest.approx(10 * np.abs(np.cos(np.radians(ring.angles - 30))), abs=1e-5)
    assert (ring.largest.value, ring.largest.time, ring.largest.angle) == (pytest.approx(5 + 2e-6), 100, 30)
    assert ring.largest.others == pytest.approx({"N": 1e-6, "X": 5 * math.cos(math.pi / 6), "Y": 2.5})


@pytest.mark.parametrize("counter", ["rainflow", "trough-crest", "level-crossing"])
def test_any_counter_gives_what_it_counts_alone(counter):
    load = np.random.default_rng(0).standard_normal(2001).cumsum().round() + 50
    signal = seaway.Signal(channels={"M": load}, time=np.arange(2001.0))
    curve = seaway.fatigue.SNCurve(**CURVE, mean_stress="goodman", strength=500)
    channel = {"curve": curve, "scale": 2, "offset": 30}
    life = assess([{"path": signal, "events": 1}], channel, counter=counter, wind_channel=None)
    assert life.channels["M"].damage == pytest.approx(
        curve.damage(seaway.counter(counter).count(2 * load + 30))
    )


def test_only_what_changed_is_read_again(folder):
    options = {"store": folder / "kept", "extremes": {"block": 5}}
    first = assess(folder / "*.out", **options)
    again = assess(folder / "*.out", years=40, **options)
    assert (first.resumed, again.resumed) == (0, 4)
    assert again.channels["M"].damage == pytest.approx(2 * first.channels["M"].damage, rel=1e-12)
    assert again.channels["M"].maxima.levels.tolist() == first.channels["M"].maxima.levels.tolist()
    write(folder / "run3.out", 50, 20)
    changed = assess(folder / "*.out", **options)
    assert (changed.resumed, changed.channels["M"].run_ranges[3]) == (3, pytest.approx(50))
    assert assess(folder / "*.out", {"curve": CURVE, "scale": 2}, **options).resumed == 0


def test_an_interrupted_count_goes_on_and_the_order_of_workers_changes_nothing(folder):
    for index in range(4, 30):
        write(folder / f"run{index}.out", 1 + index / 7, 4 + index % 20, seconds=10)

    def interrupted(task, pieces):
        yield 0, task(next(iter(pieces)))
        raise KeyboardInterrupt

    def shuffled(task, pieces):
        done = list(enumerate(map(task, pieces)))
        return iter(random.Random(1).sample(done, len(done)))

    with pooled(interrupted), pytest.raises(KeyboardInterrupt):
        assess(folder / "*.out", store=folder / "kept")
    with pooled(shuffled):
        resumed = assess(folder / "*.out", store=folder / "kept")
    whole = assess(folder / "*.out")
    assert (resumed.resumed, resumed.channels["M"].damage) == (8, whole.channels["M"].damage)
    assert resumed.channels["M"].histogram[0].tolist() == whole.channels["M"].histogram[0].tolist()
    with pooled(lambda task, pieces: iter([(0, Lost("it died."))])), pytest.raises(SeawayError, match="died"):
        assess(folder / "*.out")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_text(path.read_text()[:-9]), "ends within a row"),
        (lambda path: path.write_text(""), "empty"),
        (lambda path: path.unlink(), "no such file"),
        (
            lambda path: path.write_text(path.read_text().replace("-5.000000E+00", "NaN", 1)),
            "missing at 0.5 s",
        ),
        (lambda path: path.write_text(path.read_text().replace("\tM\n", "\tMx\n")), "unknown channel 'M'"),
        (lambda path: write(path, 10, seconds=50), "ends at 50 s"),
        (lambda path: path.write_text("frequency (Hz),PSD\n0,1\n1,2\n2,1\n"), "spectral density"),
    ],
)
def test_a_bad_run_is_named_and_stops_the_sum_unless_allowed(folder, spoil, message):
    cases = sorted(folder.glob("*.out"))
    spoil(folder / "run0.out")
    with pytest.raises(SeawayError, match=f"run0.out.*{message}.*skip_bad_runs"):
        assess(cases, end=100)
    life = assess(cases, end=100, skip_bad_runs=True)
    assert life.channels["M"].equivalent_range ** 3 == pytest.approx(P @ [20**3, 30**3, 40**3], rel=1e-5)
    assert codes(life) == ["skipped-runs"] and life.warnings[0].serious and "run0.out" in life.warnings[0]


@pytest.mark.parametrize("seconds", [50, 98])
def test_a_run_that_is_shorter_than_its_seeds_is_named(folder, seconds):
    write(folder / "run0.out", 10, seconds=seconds)
    life = assess(folder / "*.out")
    assert codes(life) == ["short-run"] and "run0.out" in life.warnings[0]


def test_an_event_is_short_only_beside_its_own_seeds(folder):
    write(folder / "stop1.txt", 50, seconds=30)
    cases = [folder / "*.out", {"path": str(folder / "stop*.txt"), "events": 100}]
    assert codes(assess(cases)) == []
    write(folder / "stop2.txt", 50, seconds=10)
    life = assess(cases)
    assert codes(life) == ["short-run"] and "stop2.txt" in life.warnings[0]


def test_a_glob_that_takes_the_run_of_another_case_is_told(folder):
    idling = {"path": str(write(folder / "idling.out", 1, wind=20)), "probability": 0.01}
    life = assess([folder / "*.out", idling])
    assert codes(life) == ["repeated-run"] and "idling.out" in life.warnings[0]
    assert codes(assess([folder / "run*.out", idling, idling])) == []


@pytest.mark.parametrize(("height", "told"), [(10, True), (150, False)])
def test_a_wind_record_from_near_the_surface_is_told(folder, height, told):
    (folder / "site.csv").write_text("wind_speed (m/s)\n" + "5.1\n12.2\n18.3\n" * 40)
    life = assess(folder / "*.out", wind={"path": str(folder / "site.csv"), "wind_height": height})
    assert ("low-wind-record" in codes(life)) == told


def test_an_empty_bin_stops_the_sum_unless_allowed(folder):
    with pytest.raises(
        SeawayError, match="15 to 25 m/s. The runs cover a probability of 0.7609, of the 0.9244"
    ):
        assess(folder / "run[012].out")
    life = assess(folder / "run[012].out", allow_empty_bins=True)
    assert (codes(life), life.probability) == (["empty-bins"], pytest.approx(P[:2].sum(), abs=1e-6))


def test_units_must_agree(folder):
    write(folder / "run1.out", 20, unit="kNm")
    assert assess(folder / "*.out", {"curve": "dnv-d-air", "scale": 2}).channels["M"].damage > 0
    with pytest.raises(SeawayError, match="in kN-m, but the S-N curve in MPa"):
        assess(folder / "*.out", {"curve": "dnv-d-air"})
    write(folder / "run1.out", 20, unit="N-m")
    with pytest.raises(SeawayError, match="in N-m in .*run1.out, but in kN-m in .*run0.out"):
        assess(folder / "*.out", skip_bad_runs=True)


@pytest.mark.parametrize("code", ["spike", "stuck", "clipped"])
def test_faults_of_a_run_are_named(code):
    load = np.convolve(np.random.default_rng(1).standard_normal(4000), np.hanning(15), "same")
    assert codes(assess([{"path": run(0, seconds=1999, M=load[:3999]), "events": 1}])) == ["unused-wind"]
    faulty = {
        "spike": np.where(np.arange(4000) == 900, 30, load),
        "stuck": np.where(np.arange(4000) // 60 == 9, 1.0, load),
        "clipped": np.minimum(load, 4),
    }
    life = assess([{"path": run(0, seconds=1999, M=faulty[code][:3999]), "events": 1}], wind=None, bins=None)
    assert codes(life) == [code]


@pytest.mark.parametrize(
    ("cases", "options", "message"),
    [
        ([{}], {"wind_channel": None}, "has no weight"),
        ([{}], {"wind": None}, "need the climate"),
        ([{}], {"wind": "weibull2"}, "wind: the model has no value"),
        ([{}], {"bins": [10, 3]}, "edges that rise"),
        ([{"wind_speed": 30}], {}, "outside the `bins`"),
        ([{"probability": 0.6}] * 2, {}, "add up to 1.2"),
        ([{"probability": 0.1, "events": 2}], {}, "not both"),
        ([{"name": "a"}, {"name": "b"}], {"bins": [3, 10]}, "2 times its time"),
        ([{"share": 0.9}], {"bins": [3, 10]}, "for 10% of it"),
        ([{"events": 1}], {"start": 500}, "nothing to count"),
        ([{"events": 1}], {"channel": {"sum": {"M*2": 1}}}, "unknown channel 'M\\*2'"),
    ],
)
def test_bad_plans(cases, options, message):
    with pytest.raises(SeawayError, match=message):
        assess([{"path": run(10), **case} for case in cases], **options)
