"""The spectrum files (.spt) of Datawell's directional Waverider buoys."""

import re

import attrs
import numpy as np

from seaway import SeawayError
from seaway.plugin import Floats, Notice
from seaway.plugin.reading import Reader, Source, Table, spectra_of, with_spectra

_HEADER, _BANDS = 12, 64
_NUMBER = r" *[-+]?[\d.]+(?:[eE][-+]?\d+)? *"
_LAYOUT = re.compile(rf"(?:{_NUMBER}\n){{{_HEADER}}}(?:{_NUMBER},){{5}}{_NUMBER}$", re.M)
_STAMP = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d)[h:_](\d\d)Z")


@attrs.frozen
class Datawell(Reader):
    """One spectrum a file, whose time is in its name, as in buoy}2024-09-09T01h15Z.spt."""

    def recognises(self, source: Source) -> bool:
        return _LAYOUT.match(source.head[:2000]) is not None

    def read(self, source: Source) -> Table:
        lines = source.text().strip().split("\n")
        try:
            header = np.array(lines[:_HEADER], float)
            rows = np.array([line.split(",") for line in lines[_HEADER:]], float).reshape(_BANDS, 6)
        except ValueError:
            raise SeawayError(
                f"a spectrum has {_BANDS} rows of six numbers. The file may be cut off."
            ) from None
        hertz, relative, *directional = rows.T
        spectra = spectra_of(hertz, header[3] * relative[None], harmonics=_harmonics(*directional)[None])
        table = with_spectra(
            Table(columns={}, notes=("A Waverider's directions are from magnetic north.",)), spectra
        )
        stated, found = header[1] / 100, 4 * np.sqrt(spectra.moment(0)[0])
        if abs(found - stated) > 0.02 + 0.05 * stated:
            text = f"The spectrum holds an Hs of {found:.2f} m, but its header says {stated:.2f} m."
            table = attrs.evolve(table, warnings=(Notice(text, "spectrum-mismatch"),))
        return attrs.evolve(table, time=_time(source.name))

    def sample(self) -> bytes:
        rows = "".join(f"{0.03 + 0.005 * band:.3f},1.0,270,30,0,4\n" for band in range(_BANDS))
        return f"1\n226\n5\n1.0\n25\n10\n7\n0\n0\n0\n90\n68\n{rows}".encode()


def _harmonics(direction: Floats, spread: Floats, skewness: Floats, kurtosis: Floats) -> np.ndarray:
    """By the definitions of Kuik, van Vledder and Holthuijsen (1988), J. Physical Oceanography 18, 1020."""
    sigma, turn = np.radians(spread), np.exp(1j * np.radians(direction))
    m1 = 1 - sigma**2 / 2
    m2 = np.clip((kurtosis * sigma**4 - 6 + 8 * m1) / 2, -1, 1)
    n2 = -skewness * ((1 - m2) / 2) ** 1.5
    return np.column_stack([m1 * turn, (m2 + 1j * n2) * turn**2]).astype(np.complex64)


def _time(name: str) -> np.ndarray | None:
    stamps = _STAMP.findall(name)
    try:
        return np.array(["{}T{}:{}".format(*stamps[-1])], "datetime64[s]") if stamps else None
    except ValueError:
        raise SeawayError("the time in the file's name is not a real one.") from None
