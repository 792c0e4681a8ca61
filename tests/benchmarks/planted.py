"""Faults planted at random in a record. Each gives the faulty record, and the rows that should be named."""

import attrs
import numpy as np


def changed(record, **columns):
    return attrs.evolve(record, columns={**record.columns, **columns})


def written(record, name, rows, values):
    column = record[name].copy()
    column[rows] = values
    return changed(record, **{name: column}), np.arange(len(record))[rows]


def present(record, name):
    return np.flatnonzero(~np.isnan(record[name]))


def spike(record, random, size, name="hs", rows=1):
    """To `size` times the highest value, anywhere."""
    places = present(record, name)
    first = random.integers(len(places) - rows)
    return written(record, name, places[first : first + rows], size * np.nanmax(record[name]))


def spike_in_a_storm(record, random, size):
    """One row of the highest hundredth, times `size`."""
    row = random.choice(np.flatnonzero(record["hs"] > np.nanquantile(record["hs"], 0.99)))
    return written(record, "hs", [row], size * record["hs"][row])


def dropout(record, random, size):
    """One row of the highest tenth, times `size`."""
    row = random.choice(np.flatnonzero(record["hs"] > np.nanquantile(record["hs"], 0.9)))
    return written(record, "hs", [row], size * record["hs"][row])


def stretch(record, random, hours, name="hs"):
    places, count = present(record, name), max(round(hours / record.state_hours), 1)
    first = random.integers(len(places) - count)
    return places[first : first + count]


def stuck(record, random, hours, name="hs"):
    rows = stretch(record, random, hours, name)
    return written(record, name, rows, record[name][rows[0]])


def dead(record, random, hours):
    return written(record, "hs", stretch(record, random, hours), 0.0)


def marks(record, random, count, mark=9.99):
    return written(record, "hs", np.sort(random.choice(present(record, "hs"), count, replace=False)), mark)


def clipped(record, random, share):
    """At the value that this share of the time exceeds."""
    limit = np.nanquantile(record["hs"], 1 - share * random.uniform(0.8, 1.2), method="lower")
    return written(record, "hs", record["hs"] >= limit, limit)


def level_shift(record, random, size):
    """From a time between a fifth and four fifths of the record on."""
    rows = slice(round(random.uniform(0.2, 0.8) * len(record)), None)
    return written(record, "hs", rows, size * record["hs"][rows])[0], None


def storm_gaps(record, random, share):
    """No rows for a day once hs passes the level of 0.2% of the time, in a share of such storms."""
    level, lost = np.nanquantile(record["hs"], 0.998), np.zeros(len(record), dtype=bool)
    high = np.flatnonzero(record["hs"] > level)
    long_before = record.time[0] - np.timedelta64(10**6, "s")
    starts = high[np.diff(record.time[high], prepend=long_before) > np.timedelta64(24, "h")]
    for row in random.choice(starts, max(round(share * len(starts)), 1), replace=False):
        lost[row : np.searchsorted(record.time, record.time[row] + np.timedelta64(24, "h"))] = True
    return record.take(~lost), None


def thin_season(record, random, share):
    """Three months running are kept in only a share of the years."""
    months = record.time.astype("datetime64[M]").astype(int) - random.integers(12)
    years = np.unique(months // 12)
    kept = random.choice(years, round(share * len(years)), replace=False)
    return record.take((months % 12 >= 3) | np.isin(months // 12, kept)), None


def hurricane(record, random, hours):
    """No fault: a storm to 1.5 times the highest hs, which rises from half of that in so many hours."""
    rows = present(record, "hs")
    peak = rows[random.integers(len(rows))]
    lag = (record.time - record.time[peak]) / np.timedelta64(1, "h") + random.uniform(-0.5, 0.5)
    storm = 1.5 * np.nanmax(record["hs"]) * 0.5 ** ((lag.clip(-500, 500) / hours) ** 2).clip(max=50)
    rows = np.flatnonzero(storm > record["hs"])
    columns = {"hs": np.maximum(record["hs"], storm)}
    for name, factor in (("tz", 3.2), ("tm", 3.4), ("te", 3.6), ("tp", 4.0)):
        if name in record:
            columns[name] = record[name].copy()
            columns[name][rows] = np.maximum(record[name][rows], factor * np.sqrt(storm[rows]))
    return changed(record, **columns), rows
