"""Wind and current from their parts towards the east and the north."""

import re

import numpy as np

from seaway.reading.ledger import Ledger
from seaway.values.account import Origin
from seaway.values.arrays import Floats


def with_vectors(columns: dict[str, Floats], ledger: Ledger) -> dict[str, Floats]:
    """The columns with a speed and a direction for each pair of components, where they lack them."""
    columns = dict(columns)
    for flow, sign in (("wind", -1), ("current", 1)):  # Wind comes from its direction.
        parts = [_component(f"{flow}_{axis}", ledger) for axis in ("east", "north")]
        found = [name for name in parts if name is not None and not np.isnan(columns[name]).all()]
        if len(found) == 1 and f"{flow}_speed" not in columns:
            ledger.warn(
                "one-component",
                f"The column {found[0]} is one component of the {flow}, which gives no speed. Add the file "
                "that has the other.",
            )
        if len(found) < 2:
            continue
        east, north = (columns[name] for name in found)
        derived = {
            f"{flow}_speed": np.hypot(east, north),
            f"{flow}_direction": np.degrees(np.arctan2(sign * east, sign * north)) % 360,
        }
        for name, values in derived.items():
            own = columns.get(name, np.full(len(values), np.nan))
            if (np.isnan(own) & ~np.isnan(values)).any() or name not in columns:
                columns[name] = np.where(np.isnan(own), values, own)
                ledger.origins.setdefault(name, {})[Origin(heading=" and ".join(found))] = None
    return columns


def _component(role: str, ledger: Ledger) -> str | None:
    """Of several heights, that at 10 m. A single one at another height is no wind at 10 m, and is left."""
    names = list(ledger.components.get(role, ()))
    at_ten_metres = [name for name in names if re.findall(r"\d+", name) == ["10"]]
    unmarked = [name for name in names if not re.search(r"\d", name)]
    best = at_ten_metres or unmarked
    return best[0] if len(best) == 1 else None
