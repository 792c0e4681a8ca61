"""The parameters of tables A.3 to A.9 of Haselsteiner et al. (2021), and the contours that were submitted.

Run as a script, with SEAWAY_DATA set, this prints the figures that docs/validation.md sums up.
"""

import os
import warnings
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

import seaway

A3 = {
    "A": (0.944, 1.48, 0.0981, 1.47, 0.214, 0.641, 0.0, 0.308, -0.250),
    "B": (1.14, 1.60, 0.188, 1.41, 0.234, 0.581, 0.0, 0.241, -0.200),
    "C": (1.16, 1.56, 0.0566, 1.24, 0.300, 0.600, 0.0, 0.155, -0.161),
    "D": (1.58, 1.41, 0.102, 0.0, 7.58, 0.520, 0.0, 3.89, 0.497),
    "E": (1.86, 1.49, 0.122, 0.0, 7.40, 0.525, 0.0, 3.89, 0.398),
    "F": (2.57, 1.55, 0.225, 0.0, 5.77, 0.561, 1.97, 0.279, 1.27),
}
A4 = {
    "A": (np.log(0.717), 0.635, 0.0634, 1.38, 0.302, 0.517, -0.191, 0.484, -0.114),
    "B": (np.log(0.972), 0.572, 0.0633, 1.30, 0.339, 0.464, -0.293, 0.519, -0.0596),
    "C": (np.log(0.937), 0.620, -0.0318, 1.15, 0.389, 0.512, -0.958, 1.11, -0.0150),
    "D": (1.58, 1.41, 0.102, 0.0, 7.53, 0.525, 0.0, 3.86, 0.502),
    "E": (1.86, 1.49, 0.122, 0.0, 7.33, 0.530, 0.0, 3.85, 0.404),
    "F": (2.57, 1.57, 0.2248, 0.0, 5.71, 0.566, 1.94, 0.292, 1.26),
}
A5 = {
    "A": (0.207, 0.684, 7.79, 3.62, 5.77, 0.0, 0.324, 0.404),
    "B": (0.0988, 0.584, 36.6, 3.54, 5.31, 0.0, 0.241, 0.256),
    "C": (0.227, 0.697, 9.85, 2.71, 6.51, 0.0109, 0.147, 0.236),
    "D": (10.0, 2.42, 0.761, 0.488, 0.0114, 2.03, 0.714, 1.70, 0.304, 8.77),
    "E": (10.8, 2.48, 0.683, 0.617, 0.0174, 1.87, 0.724, 2.01, 0.309, 9.59),
    "F": (11.5, 2.56, 0.534, 1.09, 0.0251, 1.80, 0.726, 1.89, 0.194, 13.4),
}
# From the constant up, where the paper starts at the highest power. B's -0.5028 is printed without its sign.
A8 = {
    "A": (5.8854, 3.8380, -0.4702, 0.4387, -0.0245, 5.787, -1.132, 0.07056),
    "B": (5.7152, 4.4167, -0.5028, 0.4798, -0.02063, 4.963, -0.7643, 0.04746),
    "C": (5.0475, 5.5633, 1.964, -0.824, 0.135, 1.821, 0.06828, 0.01045),
    "D": (1.7148, 1.5292, 3.496, 3.972, -0.3048, 0.01211, 2.35, 1.848, -0.177, 0.01414),
    "E": (2.018, 1.6249, 3.621, 3.412, -0.1399, 0.0, 1.718, 0.9706, -0.008746, 0.0),
    "F": (2.849, 1.716, 2.825, 2.735, -0.09185, 0.0, 1.327, 0.5414, -0.002556, 0.0),
}
# For D to F, the paper's columns of the scale and of the shape are exchanged.
A9 = {
    "A": (0.4983, 0.8573, 0.4187, 1.4306, 0.2561, 0.5556, 0.0150, 0.3004, -0.2884),
    "B": (0.6539, 0.9710, 0.5658, 1.3805, 0.2686, 0.5254, 0.0150, 0.2311, -0.2339),
    "C": (0.7291, 1.0134, 0.3910, 0.7702, 0.8061, 0.2624, 0.0150, 0.1452, -0.2069),
    "D": (1.2528, 1.1186, 0.3389, -1.3969, 8.5546, 0.5129, 2.3134, 1.2987, 1.0594),
    "E": (1.4836, 1.1963, 0.4101, -0.3624, 6.7912, 0.6232, 2.1616, 1.0011, 1.1721),
    "F": (2.0550, 1.2284, 0.6104, -1.3854, 6.0949, 0.5972, 1.9762, 0.2397, 1.3660),
}
ENTRIES = {
    "1": (A3, "isorm", "*"),
    "2": (A3, {"use": "direct-sampling", "angles": 36}, "*"),
    "3": (A4, "inverse-directional", "*"),
    "4": (A5, "highest-density", "*"),
    "5": (None, "direct-iform", "*"),
    "6": (None, "iform", "*"),
    "7": (None, "iform", "*"),
    "8": (A8, "iform", "*"),
    "9 IFORM": (A9, "iform", "*IFORM"),
    "9 DS": (A9, {"use": "direct-sampling", "angles": 60}, "*Sampling"),
    "9 DS smoothed": (A9, "smoothed-direct-sampling", "*smoothed"),
}


def periods(site):
    return (1, 20 if site in "ABC" else 50)


def preset(entry, site):
    return seaway.joint(f"contribution-{entry[0]}-{'hs-tz' if site in 'ABC' else 'wind-hs'}")


def submitted(folder, entry, site, period):
    """The contour as its team sent it in."""
    letter = site if entry == "5" else site.lower()
    path = folder / f"contribution-{entry[0]}" / f"{ENTRIES[entry][2]}_dataset_{letter}_{period}.txt"
    return seaway.read_contour(path, return_period=period, state_hours=1)


def with_values(entry, site):
    """The preset with the paper's parameters."""
    model = preset(entry, site)
    names = [name for name in model.params if (name, entry) != ("hs.power", "4") or site in "ABC"]
    return model.with_params(dict(zip(names, ENTRIES[entry][0][site], strict=True)))


def published(entry, site, period):
    """Its contour, by the team's method."""
    method = seaway.contour(ENTRIES[entry][1])
    return method.compute(with_values(entry, site), return_period=period, state_hours=1)


def differences(ours, theirs):
    """The largest relative error of a variable's maximum, and the widest gap between the two outlines.

    For the gap, each axis is scaled by the submitted maximum.
    """
    ours, tops = ours.projection(*theirs.variables), theirs.points.max(axis=0)
    first, second = (
        np.concatenate(
            [
                np.linspace(ring, np.roll(ring, -1, axis=0), 2 + 8000 // len(ring)).reshape(-1, 2)
                for ring in c.pieces
            ]
        )
        / tops
        for c in (ours, theirs)
    )
    gap = max(KDTree(a).query(b)[0].max() for a, b in ((first, second), (second, first)))
    return np.abs(ours.points.max(axis=0) / tops - 1).max(), gap


def print_published(folder):
    print("| Contribution | A | B | C | D | E | F |\n" + "|---" * 7 + "|")
    for entry in (entry for entry, (table, *_) in ENTRIES.items() if table):
        for index in (0, 1):
            cells = []
            for site in "ABCDEF":
                period = periods(site)[index]
                try:
                    found = differences(
                        published(entry, site, period), submitted(folder, entry, site, period)
                    )
                    cells.append("{:.1f} / {:.1f}".format(*(100 * value for value in found)))
                except seaway.SeawayError:
                    cells.append("refused")
            print(f"| {entry}, {('1 year', 'long')[index]} | {' | '.join(cells)} |", flush=True)


def print_refitted(folder):
    print(
        "\n| Contribution | Dataset | hs, 1 year | hs, 20 years | tz, 20 years | Outside |\n"
        + "|---" * 6
        + "|"
    )
    for entry in "567":
        for site in "ABC":
            provided, retained = (seaway.read(folder.parent / f"{site}{end}.txt") for end in ("", "r"))
            model, method = preset(entry, site).fit(provided), seaway.contour(ENTRIES[entry][1])
            rows = []
            for short, long in (
                [method.compute(model, return_period=period) for period in (1, 20)],
                [submitted(folder, entry, site, period) for period in (1, 20)],
            ):
                outside = sum(
                    (~long.contains(part) & (part["hs"] > 1)).sum() for part in (provided, retained)
                )
                rows.append([*(f"{x.max():.2f}" for x in (short["hs"], long["hs"], long["tz"])), outside])
            print(f"| {entry} | {site} | {' | '.join(f'{a} ({b})' for a, b in zip(*rows, strict=True))} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for table in (print_published, print_refitted):
        table(Path(os.environ["SEAWAY_DATA"]) / "benchmark" / "contours")
