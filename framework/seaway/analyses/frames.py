"""DataFrames of the library as results, as files and as the tables of a report."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from seaway.interfaces.findings import DesignValue
from seaway.report.blocks import Table, labelled

if TYPE_CHECKING:
    import pandas as pd

LEVEL_WORDS = {"level": "design value", "central": "central estimate", "lower": "lower", "upper": "upper"}
_SHARES = {"p05": "5%", "p50": "median", "p95": "95%"}


def rows_of(frame: "pd.DataFrame") -> list[dict[Any, Any]]:
    """A dict for each row, with its index."""
    return frame.reset_index().to_dict("records")


def stored_table(title: str, frame: "pd.DataFrame", units: Mapping[str, str] | None = None) -> Table:
    """All columns under their own names, for a file. One such as tp_p05 has the unit of tp."""
    flat, units = frame.reset_index(), units or {}
    headings = [labelled(name, units.get(name) or units.get(name.rpartition("_")[0], "")) for name in flat]
    return Table(title, headings, list(zip(*(flat[name].tolist() for name in flat), strict=True)))


def level_columns(frame: "pd.DataFrame", unit: str) -> dict[str, list[float]]:
    """The design values, central estimates and limits, by heading."""
    return {labelled(word, unit): frame[key].tolist() for key, word in LEVEL_WORDS.items()}


def range_columns(frame: "pd.DataFrame", name: str, word: str = "") -> dict[str, list[float]]:
    """The 5, 50 and 95% values of a period, by heading."""
    return {f"{word or name} {share} (s)": frame[f"{name}_{key}"].tolist() for key, share in _SHARES.items()}


def frame_values(
    frame: "pd.DataFrame",
    quantity: str,
    unit: str,
    method: str,
    confidence: float,
    *,
    rival: bool = False,
    detail: bool = False,
) -> list[DesignValue]:
    """One for each return period that has a level."""
    return [
        DesignValue(
            quantity,
            row.pop("level"),
            unit=unit,
            method=method,
            confidence=confidence,
            **row,
            rival=rival,
            detail=detail,
        )
        for row in rows_of(frame.dropna(subset="level"))
    ]
