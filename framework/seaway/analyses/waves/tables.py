"""A wave record's results as tables."""

from typing import Any

import numpy as np

from seaway.inference.result import normal_reach
from seaway.models.measured_spectrum import MeasuredSpectrum
from seaway.report.blocks import Table, labelled
from seaway.report.wording import heading, label
from seaway.waves.individual import Waves
from seaway.waves.summary import Summary

_CHARACTERISTICS = {
    "hm0": "Hm0, significant wave height (m)",
    "tm02": "Tm02, period between upcrossings (s)",
    "tp": "Tp, peak period (s)",
    "tp_weighted": "peak period, weighted by S^4 (s)",
    "tm01": "Tm01, mean period (s)",
    "te": "Te, energy period (s)",
    "tm24": "Tm24, period between maxima (s)",
    "steepness": "steepness with Tm02",
    "peak_steepness": "steepness with Tp",
    "irregularity": "irregularity factor",
    "narrowness": "narrowness",
    "broadness": "broadness",
    "peakedness": "peakedness Qp",
    "groupiness": "groupiness",
    "low_frequency_ratio": "density near 0.02 Hz over its peak",
}
_COLUMNS = {
    "s": (
        "start",
        "period",
        "crest_time",
        "crest_period",
        "trough_period",
        "crest_front_period",
        "crest_back_period",
    ),
    "m": ("height", "crest", "trough"),
    "": ("steepness", "crest_front_steepness"),
}


def overview_table(summary: Summary) -> Table:
    """The few numbers that describe the sea."""
    found, waves = summary.characteristics, summary.waves
    rows: list[list[Any]] = []
    for name in ("hm0", "tm02"):
        value, reach = getattr(found, name), normal_reach(0.95) * found.deviations[name]
        rows.append(
            [labelled(name, "m" if name == "hm0" else "s"), value, max(value - reach, 0.0), value + reach]
        )
    # The peak of a spectrum jumps from one hump to another, so its error is far from normal.
    observed = {
        "tp (s)": found.tp,
        "mean of the highest third, H1/3 (m)": waves.mean_of_highest(),
        "highest wave (m)": waves.height.max(),
        "highest crest (m)": waves.crest.max(),
    }
    rows = [[label(name), *rest] for name, *rest in rows + [[*pair, None, None] for pair in observed.items()]]
    note = (
        "The limits are those of 95% intervals for a Gaussian sea. The other values hold for this record "
        "alone."
    )
    title = f"Sea state and {len(waves):,} {waves.definition} waves"
    return Table(title, ["quantity", "value", "lower", "upper"], rows, note=note)


def shape_line(summary: Summary) -> str:
    """The cut-off, and how far the sea is from Gaussian."""
    moments = summary.moments
    text = f"The spectrum ends at {summary.characteristics.cutoff:.3g} rad/s. "
    text += (
        f"The elevation has a skewness of {moments['skewness']:.2f} and a kurtosis of "
        f"{moments['kurtosis']:.2f}."
    )
    if summary.test is None:
        return text
    verdict = "rejected" if summary.test.p_value <= 0.05 else "not rejected"
    return f"{text} A Gaussian sea is {verdict} (p = {summary.test.p_value:.2g})."


def characteristics_table(summary: Summary) -> Table:
    """Every characteristic of the spectrum."""
    found = summary.characteristics
    return Table(
        "Spectral characteristics",
        ["quantity", "estimate", "standard deviation"],
        [
            [heading(words), getattr(found, name), found.deviations[name]]
            for name, words in _CHARACTERISTICS.items()
        ],
        note=f"Integrals end at {found.cutoff:.4g} rad/s; Tm24, irregularity and broadness depend much on "
        f"that. Deviations are those of a Gaussian record of {found.duration:,.0f} s. Counted in the record, "
        f"upcrossings are {1 / summary.upcrossing_rate:.3g} s apart, and the irregularity is "
        f"{summary.counted_irregularity:.2f}.",
        digits=3,
    )


def spectrum_table(spectrum: MeasuredSpectrum) -> Table:
    """An estimate with its confidence limits."""
    omega = spectrum.frequencies[spectrum.frequencies <= spectrum.limit]
    density = spectrum.density(omega)
    columns = [omega, density, *spectrum.confidence_limits(omega), omega / (2 * np.pi), 2 * np.pi * density]
    headings = [labelled(name, "m^2 s/rad") for name in ("density", "lower 95%", "upper 95%")]
    headings = ["omega (rad/s)", *headings, "frequency (Hz)", "density (m^2/Hz)"]
    return Table("Spectrum", headings, np.column_stack(columns).tolist())


def waves_table(waves: Waves) -> Table:
    """A row for each wave."""
    columns = {
        labelled(name, unit): getattr(waves, name) for unit, names in _COLUMNS.items() for name in names
    }
    return Table("Waves", list(columns), np.column_stack(list(columns.values())).tolist())
