"""Scatter tables, monthly statistics and weather windows beside metocean-stats, on NORA10's 22 years.

The peer takes a record to have no gaps, so the record is a hindcast. Where the definitions differ:
- A value on the edge of a class counts in the class above for seaway. So it does in the peer's scatter
  tables, but not in its table of non-exceedance. Hs is moved off the edges here.
- seaway's percentile is a value of the record, and the peer's lies between two.
- The peer's waiting time is in days and includes the job. seaway's is in hours and ends where the job starts.
  The peer counts the very first wait in steps, and so is given a record that starts with a window.
"""

import tempfile
from pathlib import Path

import attrs
import numpy as np
from harness import Row, timed

import seaway
from seaway import climate

PEER, TARGET, WIDTHS, LIMIT, HOURS = "metocean-stats", 10, {"hs": 0.5, "tp": 1.0}, 2.0, 24


def measure(data):
    record = seaway.read(data / "long/nora10.csv.xz").select(["hs", "tp"])
    record = attrs.evolve(record, columns={"hs": record["hs"] + 0.01, "tp": record["tp"]})
    yield from scatter(record)
    yield from monthly(record)
    yield windows(record)


def frame_of(record):
    return record.to_frame().tz_localize(None)


def scatter(record):
    from metocean_stats import stats, tables

    frame = frame_of(record)

    def counts(rows):
        return stats.calculate_scatter(rows, "hs", WIDTHS["hs"], "tp", WIDTHS["tp"])

    ours = timed(lambda: climate.scatter_table(record, "hs", "tp", widths=WIDTHS), repeats=30)
    with tempfile.TemporaryDirectory() as folder:  # The peer gives its table only together with a file.
        options = {"number_of_events": True, "output_file": Path(folder, "scatter.csv")}
        theirs = timed(lambda: tables.scatter_diagram(frame, "hs", 0.5, "tp", 1.0, **options), repeats=30)
    np.testing.assert_array_equal(ours.result.iloc[:-1, :-1], theirs.result.iloc[::-1])
    yield Row("A scatter table of Hs and Tp", ours.best, theirs.best, PEER, TARGET, first=ours.first)
    bare = timed(lambda: counts(frame), repeats=30)
    yield Row("The same", ours.best, bare.best, f"{PEER}, counts without labels or totals")

    ours = timed(lambda: climate.scatter_table(record, "hs", "tp", widths=WIDTHS, by="month"), repeats=9)
    theirs = timed(lambda: [counts(rows) for _, rows in [*frame.groupby(frame.index.month), (0, frame)]])
    for label, table in zip(ours.result.index.unique("month"), theirs.result, strict=True):
        cells = ours.result.loc[label].to_numpy()[:-1, :-1]
        np.testing.assert_array_equal(cells[cells > 0], table.to_numpy()[table.to_numpy() > 0])
    yield Row("Scatter tables of each month and the year", ours.best, theirs.best, PEER, TARGET)


def monthly(record):
    from metocean_stats import tables

    frame, percentiles = frame_of(record), (5, 50, 90, 95, 99)
    names = ["mean", "min", "max", *(f"P{number}" for number in percentiles)]
    ours = timed(lambda: climate.statistics(record, by="month", percentiles=percentiles), repeats=9)
    theirs = timed(lambda: tables.table_monthly_percentile(frame, "hs", names, output_file=""), repeats=9)
    own, other = ours.result[[name.lower() for name in names]].to_numpy(), theirs.result.to_numpy()
    np.testing.assert_allclose(own[:, :3], other[:, :3], rtol=1e-12)
    np.testing.assert_allclose(own[:, 3:], other[:, 3:], atol=0.1001)  # One step of the recorded values.
    yield Row("Monthly statistics of Hs", ours.best, theirs.best, PEER, TARGET, first=ours.first)

    ours = timed(lambda: climate.exceedance_table(record, by="month", width=0.5), repeats=9)
    theirs = timed(lambda: tables.table_monthly_non_exceedance(frame.copy(), "hs", 0.5), repeats=9)
    below = 100 * (1 - ours.result.to_numpy()[1:, :12])
    np.testing.assert_allclose(below, theirs.result.to_numpy()[: len(below), :12], atol=0.00501)
    yield Row("Monthly exceedance of Hs", ours.best, theirs.best, PEER, TARGET)


def windows(record):
    from metocean_stats import tables

    calm = np.lib.stride_tricks.sliding_window_view(record["hs"] < LIMIT, HOURS // 3).all(axis=1)
    record = record.take(slice(calm.argmax(), None))
    frame = frame_of(record)
    ours = timed(lambda: climate.weather_windows(record, hours=HOURS, limits={"hs": LIMIT}))
    theirs = timed(lambda: tables.table_monthly_weather_window(frame, ["hs"], [LIMIT], HOURS, 3), repeats=1)
    days = (ours.result.by_month[["mean_wait_hours", "p50_wait_hours", "p90_wait_hours"]] + HOURS) / 24
    other = theirs.result.T[["Mean", "P50", "P90"]].to_numpy()
    # The peer rounds to tenths of a day, and its percentiles may lie between two steps of 3 h.
    np.testing.assert_allclose(days["mean_wait_hours"], other[:, 0], atol=0.0501)
    np.testing.assert_allclose(days.iloc[:, 1:], other[:, 1:], atol=0.05 + 3 / 24)
    return Row("Weather windows of 24 h, by month", ours.best, theirs.best, PEER, TARGET, first=ours.first)
