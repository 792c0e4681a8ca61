"""`[fatigue]` of a file that holds spectral densities: the expected damage, by each `damage` method."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np

from seaway.analyses.scalars import scalar_values
from seaway.fatigue.assessment import SECONDS_PER_YEAR
from seaway.fatigue.curve import SNCurve, curve_line
from seaway.fatigue.damage_method import DEFAULT_METHOD, DamageMethod
from seaway.fatigue.gaussian import GaussianLoad
from seaway.interfaces.base import build
from seaway.interfaces.findings import File, Findings
from seaway.reading.densities import Densities
from seaway.registry.describe import unstructure
from seaway.registry.labels import by_label
from seaway.report.blocks import Block, Figure, Section, Table, labelled
from seaway.report.drawing import Canvas
from seaway.values.errors import SeawayError, located, quoted
from seaway.values.notices import Notice

HOUR = 3600.0
_RIVALS = ("tovo-benasciutti", "alpha-075", "single-moment", "zhao-baker", "wirsching-light", "narrow-band")
_VERY_WIDE = 0.3
_MOST_DRAWN = 7


@attrs.frozen(eq=False, kw_only=True)
class DensityFatigue:
    """What `[fatigue]` was asked, for spectra. Without `methods`, the usual ones stand beside the default."""

    densities: Densities
    hertz: bool
    methods: Sequence[DamageMethod] | None
    curve: SNCurve | None
    scale: float
    offset: float
    slopes: Sequence[float]
    duration: float
    equivalent_cycles: float

    def findings(self, channels: Sequence[str]) -> Findings:
        """The first method on the most damaged channel gives the main results."""
        methods = by_label(self.methods or [build(DamageMethod, name) for name in (DEFAULT_METHOD, *_RIVALS)])
        rows = []
        for name in channels:
            with located(f"channel {quoted(name)}"):
                rows += self._rows(name, methods)
        firsts = [row for row in rows if row["method"] == next(iter(methods))]
        main = max(firsts, key=lambda row: row["damage"] or 0)
        table = _table(rows, self.duration)
        line = (
            f"The file was read as a spectral density, in {'Hz' if self.hertz else 'rad/s'}. The load is "
            f"taken as Gaussian, and {main['method']} gives the results. DEL is the damage-equivalent range "
            f"at the slope m, over {self.equivalent_cycles:,.10g} cycles."
        )
        return Findings(
            results=main | {"curve": self.curve and unstructure(self.curve), "counts": rows},
            design_values=scalar_values("fatigue", main, {"damage": ""}),
            notices=[notice.about(row["channel"]) for row in firsts for notice in _doubts(row)],
            summary=[table, line, *([curve_line(self.curve)] if self.curve else [])],
            sections=[Section("Fatigue", partial(self._blocks, channels[:_MOST_DRAWN]))],
            files=[File("fatigue", table)],
            methods=methods.values(),
        )

    def _rows(self, name: str, methods: Mapping[str, DamageMethod]) -> list[dict[str, Any]]:
        density = self.densities.channels[name] * self.scale**2
        load = GaussianLoad.from_density(
            self.densities.frequencies, density, hertz=self.hertz, mean=self.offset
        )
        rows: list[dict[str, Any]] = []
        for label, method in methods.items():
            # A rival that does not apply is left out, but one that was asked for is not.
            with contextlib.suppress(*([SeawayError] if rows and self.methods is None else [])):
                rows.append({"channel": name, "method": label} | self._numbers(name, load, method))
        return rows

    def _numbers(self, name: str, load: GaussianLoad, method: DamageMethod) -> dict[str, Any]:
        rate = float(method.rate(load, self.curve)) if self.curve else None
        seconds = None if not rate else 1 / rate
        return {
            "unit": self.densities.units.get(name, "") if abs(self.scale) == 1 else "",
            "std": float(load.std),
            "upcrossing_rate": float(load.rate),
            "irregularity": float(load.alpha2),
            "duration": self.duration,
            "equivalent_cycles": self.equivalent_cycles,
            "equivalent_ranges": [{"slope": m, "range": self._range(load, method, m)} for m in self.slopes],
            "damage": None if rate is None else rate * self.duration,
            "life_years": seconds and seconds / SECONDS_PER_YEAR,
            "life_hours": seconds and seconds / HOUR,
        }

    def _range(self, load: GaussianLoad, method: DamageMethod, slope: float) -> float:
        std = float(load.std)
        rate = float(method.rate(load, SNCurve(measure="range", slope=slope, point=(std, 1.0))))
        return std * (rate * self.duration / self.equivalent_cycles) ** (1 / slope)

    def _blocks(self, channels: Sequence[str]) -> Iterator[Block]:
        yield Figure("The spectral density as it was read.", partial(self._draw, channels))

    def _draw(self, channels: Sequence[str], canvas: Canvas) -> None:
        axes, unit = canvas.subplots(), "Hz" if self.hertz else "rad/s"
        for name in channels:
            density = self.densities.channels[name]
            axes.plot(self.densities.frequencies, np.where(density > 0, density, np.nan), label=name)
        top = max(self.densities.channels[name].max() for name in channels)
        axes.set(yscale="log", xlabel=labelled("frequency", unit), ylabel=f"variance per {unit}")
        axes.set_ylim(max(axes.get_ylim()[0], top / 1e8), 2 * top)
        axes.legend()


def _table(rows: Sequence[dict[str, Any]], duration: float) -> Table:
    columns = {key: [row[key] or None for row in rows] for key in ("channel", "unit", "method")}
    for index, item in enumerate(rows[0]["equivalent_ranges"]):
        columns[f"DEL m={item['slope']:.4g}"] = [row["equivalent_ranges"][index]["range"] for row in rows]
    columns["damage an hour" if duration == HOUR else f"damage in {duration:g} s"] = [
        r["damage"] for r in rows
    ]
    columns["life (years)"] = [row["life_years"] for row in rows]
    return Table.of_columns("Fatigue from the spectral density", columns, digits=5)


def _doubts(row: dict[str, Any]) -> Iterator[Notice]:
    if row["irregularity"] < _VERY_WIDE:
        text = (
            f"The spectrum is very wide (irregularity {row['irregularity']:.2f}), so the methods differ. "
            "If there is a time series, count that."
        )
        yield Notice(text, "wide-band")
    if (row["damage"] or 0) > row["duration"] / HOUR:
        text = "The life is under an hour. Check that the load and the curve are in one unit."
        yield Notice(text, "damage-above-one", serious=True)
