"""The design values of a grid as one NetCDF file, after the CF conventions."""

import re
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from seaway.reading.formats import require
from seaway.reading.sites import LAND, OUTSIDE
from seaway.report.blocks import printable
from seaway.runtime.files import plain_name
from seaway.study.sites.layout import Layout
from seaway.study.sites.table import LIMITS, Column, SiteTable
from seaway.values.arrays import Floats

FILL = 9.969209968386869e36
"""NetCDF's own default."""
FLAGS = ("computed", "land", "outside_area", "failed", "crashed")
_FLAG_OF_STATUS = np.array([0, 0, 3, 4], np.int8)
_MOST_CODES = 31
_PERIOD = "return_period"
_AXES = {"regular": ("latitude", "longitude"), "curvilinear": ("y", "x"), "unstructured": ("node",)}
_RESERVED = (
    _PERIOD,
    "latitude",
    "longitude",
    "x",
    "y",
    "node",
    "status",
    "warnings",
    "serious",
    "serious_codes",
)
_STANDARD_NAMES = {
    ("hs", "m"): "sea_surface_wave_significant_height",
    ("tz", "s"): "sea_surface_wave_mean_period_from_variance_spectral_density_second_frequency_moment",
    ("tp", "s"): "sea_surface_wave_period_at_variance_spectral_density_maximum",
    ("wind_speed", "m/s"): "wind_speed",
}
_UNITS = {"deg": "degree", "%": "percent", "years": "year", "hours": "h", "days": "day", "1/year": "year-1"}
_TERM = r"(?:[kM]?(?:m|N|Pa|W|J|Hz)|mm|cm|kg|s|h|min|rad)(?:\^?-?\d)?"
_KNOWN_UNIT = re.compile(rf"{_TERM}(?:[ /]{_TERM})*")
"""What UDUNITS reads as an engineer means it. A user's `g` or `kN-m` would be something else there."""
_PARTS = {"value": "", "central": "central estimate of", "lower": "lower limit of", "upper": "upper limit of"}


@attrs.frozen
class _Series:
    """The columns that differ in their return period alone."""

    title: str
    columns: dict[float | None, Column] = attrs.field(factory=dict)

    @property
    def first(self) -> Column:
        return next(iter(self.columns.values()))

    @property
    def is_rival(self) -> bool:
        return any(column.rival.any() for column in self.columns.values())


def grid_file(table: SiteTable, layout: Layout, *, title: str, version: str) -> bytes:
    """The content of the file. It holds no date, so the same study gives the same file."""
    netcdf = require("netCDF4", "netcdf")

    def fill(file: Any) -> None:
        file.setncatts(
            {
                "Conventions": "CF-1.8",
                "title": printable(title) or "Design values",
                "source": f"seaway {version}",
                "history": f"Computed by seaway {version}. results.json names the inputs and the study.",
            }
        )
        _Writer(file, layout).write(table)

    if not tempfile.gettempdir().isascii():  # On Windows the library cannot write there.
        # Only at need: the library cannot later add to a file that it made in memory.
        fill(file := netcdf.Dataset("sites.nc", "w", memory=0))
        return bytes(file.close())
    with tempfile.TemporaryDirectory() as folder:
        with netcdf.Dataset(path := Path(folder) / "sites.nc", "w") as file:
            fill(file)
        return path.read_bytes()


class _Writer:
    def __init__(self, file: Any, layout: Layout) -> None:
        self._file, self._layout, self._axes = file, layout, _AXES[layout.kind]
        self._periods: list[float] = []

    def write(self, table: SiteTable) -> None:
        self._places()
        series = _named(_series(table))
        self._periods = sorted({key for item in series.values() for key in item.columns if key is not None})
        if self._periods:
            self._file.createDimension(_PERIOD, len(self._periods))
            periods = np.array(self._periods, float)
            self._variable(_PERIOD, periods, (_PERIOD,), long_name="return period", units="year")
        for name, item in series.items():
            if any(column.texts for column in item.columns.values()):
                self._choice(name, item)
            else:
                self._numbers(name, item)
        self._status(table)
        self._notices(table)

    def _places(self) -> None:
        layout = self._layout
        for axis, size in zip(self._axes, layout.site.shape, strict=True):
            self._file.createDimension(axis, size)
        for axis, indices in zip(self._axes, layout.indices, strict=False):
            what = "index in the source's grid, from 0"
            self._variable(axis, indices.astype(np.int32), (axis,), long_name=what, units="1")
        for name, way, mark in (("latitude", "north", "Y"), ("longitude", "east", "X")):
            values = getattr(layout, name)
            own: dict[str, Any] = {"standard_name": name, "long_name": name, "units": f"degrees_{way}"}
            if layout.kind == "regular":
                self._variable(name, values, (name,), axis=mark, **own)
            else:
                self._variable(name, values, self._axes, fill=FILL if np.isnan(values).any() else None, **own)

    def _numbers(self, name: str, series: _Series) -> None:
        columns = series.columns.values()
        keys = [key for key in _PARTS if key == "value" or any(key in column.numbers for column in columns)]
        if any(column.has_limits for column in columns):
            keys = list(dict.fromkeys([*keys, *LIMITS]))
        kind, confidence = series.first.kind, max(column.confidence or 0 for column in columns)
        for key in keys:
            own: dict[str, Any] = {"long_name": printable(f"{_PARTS[key]} {series.title}".strip())}
            own |= _units(kind["unit"])
            if key == "value":
                own |= _described(series)
                others = [f"{name}_{other}" for other in keys[1:]]
                own["ancillary_variables"] = " ".join([*others, "status", "warnings", "serious"])
            elif key in LIMITS:
                own |= {"confidence_level": confidence} if confidence else {}
                own["comment"] = "Missing where the interval is open at this end, or was not computed."
            values = {period: column.of(key) for period, column in series.columns.items()}
            self._field(name if key == "value" else f"{name}_{key}", values, FILL, own)

    def _choice(self, name: str, series: _Series) -> None:
        """A text, such as the best model, as a flag."""
        texts = sorted({text for column in series.columns.values() for text in column.texts.values()})
        numbers = {text: number for number, text in enumerate(texts)}
        values = {}
        for period, column in series.columns.items():
            values[period] = np.full(len(column.present), -1, np.int32)
            values[period][list(column.texts)] = [numbers[text] for text in column.texts.values()]
        own = {
            "long_name": printable(series.title),
            "flag_values": np.arange(len(texts), dtype=np.int32),
            "flag_meanings": " ".join(map(_word, texts)),
        }
        self._field(name, values, -1, own | _described(series))

    def _status(self, table: SiteTable) -> None:
        flags = self._layout.spread(_FLAG_OF_STATUS[table.status], 0)
        flags[self._layout.site == LAND] = FLAGS.index("land")
        flags[self._layout.site == OUTSIDE] = FLAGS.index("outside_area")
        self._variable(
            "status",
            flags,
            self._axes,
            long_name="what came of each point",
            flag_values=np.arange(len(FLAGS), dtype=np.int8),
            flag_meanings=" ".join(FLAGS),
            comment=(
                "Land is where the source had no value at any of the times that were looked at. A point that "
                "failed or crashed keeps the values of any analysis that did finish."
            ),
            **self._located(),
        )

    def _notices(self, table: SiteTable) -> None:
        for name, what in (("warnings", "number of notices"), ("serious", "number of serious notices")):
            self._field(name, {None: getattr(table, name)}, -1, {"long_name": what, "units": "1"})
        counts = {name: int(code.serious.sum()) for name, code in sorted(table.codes.items())}
        codes = sorted(filter(counts.get, counts), key=lambda name: -counts[name])[:_MOST_CODES]
        if not codes:
            return
        masks, bits = 1 << np.arange(len(codes), dtype=np.int32), np.zeros(len(table), np.int32)
        for mask, name in zip(masks, codes, strict=True):
            bits[table.codes[name].serious] |= mask
        bits[table.serious < 0] = -1
        own = {
            "long_name": "codes of the serious notices",
            "flag_masks": masks,
            "flag_meanings": " ".join(map(_word, codes)),
        }
        self._field("serious_codes", {None: bits}, -1, own)

    def _field(self, name: str, values: dict[Any, Any], fill: float, own: dict[str, Any]) -> None:
        """The values of the sites by return period, or under None, at their points."""
        own = own | self._located()
        if None in values:
            self._variable(name, self._layout.spread(values[None], fill), self._axes, fill=fill, **own)
            return
        kind = next(iter(values.values())).dtype
        field = np.full((len(self._periods), *self._layout.site.shape), fill, kind)
        for period, numbers in values.items():
            field[self._periods.index(period)] = self._layout.spread(numbers, fill)
        self._variable(name, field, (_PERIOD, *self._axes), fill=fill, **own)

    def _located(self) -> dict[str, Any]:
        return {} if self._layout.kind == "regular" else {"coordinates": "latitude longitude"}

    def _variable(
        self, name: str, values: Floats, axes: tuple[str, ...], /, fill: float | None = None, **own: Any
    ) -> None:
        variable = self._file.createVariable(
            name, values.dtype, axes, fill_value=False if fill is None else fill, zlib=True, complevel=1
        )
        variable.setncatts(own)
        variable[:] = values if fill is None else np.where(np.isnan(values), fill, values)


def _series(table: SiteTable) -> Iterable[_Series]:
    found: dict[tuple[str, bool], _Series] = {}
    for heading, column in table.columns.items():
        period = column.kind["return_period"]
        title = heading if period is None else heading.replace(f"{period:g}-year ", "", 1)
        series = found.setdefault((title, period is None), _Series(title))
        if period in series.columns:
            series = found.setdefault((f"{heading} again", False), _Series(heading))
        series.columns[period] = column
    return found.values()


def _named(series: Iterable[_Series]) -> dict[str, _Series]:
    """The first value of a quantity to design to is named after it. Others add how they were found."""
    named: dict[str, _Series] = {}
    taken = set(_RESERVED)
    for item in sorted(series, key=lambda item: (item.is_rival, item.first.kind["detail"])):
        kind = item.first.kind
        long = _name(item.title.replace(f" ({kind['unit']})", "", 1))
        choices = [long] if item.is_rival or kind["detail"] else [_name(kind["quantity"]), long]
        choices += (f"{long}_{number}" for number in range(2, len(taken) + 2))
        name = next(name for name in choices if taken.isdisjoint(_family(name)))
        named[name] = item
        taken.update(_family(name))
    return named


def _family(name: str) -> list[str]:
    return [name, *(f"{name}_{key}" for key in _PARTS if key != "value")]


def _name(text: str) -> str:
    name = plain_name(text).replace("-", "_")
    return name if name[:1].isalpha() else f"value_{name}".rstrip("_")


def _word(text: str) -> str:
    """A text as one of `flag_meanings`."""
    return re.sub(r"[^A-Za-z0-9_.+@-]+", "_", text) or "_"


def _units(unit: str) -> dict[str, str]:
    if unit in _UNITS or _KNOWN_UNIT.fullmatch(unit):
        return {"units": _UNITS.get(unit, unit)}
    return {"units_as_given": printable(unit)} if unit else {}


def _described(series: _Series) -> dict[str, str]:
    """What a value is, and whether to design to it."""
    kind = series.first.kind
    own = {"analysis": kind["analysis"], "method": printable(kind["method"])}
    stands_in = np.any([column.present & ~column.rival for column in series.columns.values()], axis=0).sum()
    if not series.is_rival:
        own["standard_name"] = _STANDARD_NAMES.get((kind["quantity"], kind["unit"]), "")
        own["comment"] = "The value to design to. Where a computed point lacks it, its notices say why."
    elif stands_in:
        own["comment"] = (
            f"Of a rival method. Design to it only at the {stands_in:,} points where the first method has no "
            "value. Their notices say why."
        )
    else:
        own["comment"] = "Of a rival method, and only for comparison. Do not design to it."
    return {key: text for key, text in own.items() if text}
