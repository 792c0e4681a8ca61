"""What an author of readers may use."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.interfaces.reader import Reader
    from seaway.interfaces.source import ReadOptions, Source, check_bytes
    from seaway.reading.cells import number
    from seaway.reading.dates import find_time
    from seaway.reading.formats import require, table_of
    from seaway.reading.grid_spectra import buoy_harmonics, spectra_of
    from seaway.reading.grids import grid_table, open_grid
    from seaway.reading.layout import Layout, find_layout
    from seaway.reading.lines import split
    from seaway.reading.names import variables_in
    from seaway.reading.rows import read_rows
    from seaway.reading.spectra import with_spectra
    from seaway.reading.units import is_unit
    from seaway.values.account import Account, Dropped, Origin
    from seaway.values.measured_spectra import MeasuredSpectra
    from seaway.values.table import Flag, Table
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "Account",
    "Dropped",
    "Flag",
    "Layout",
    "MeasuredSpectra",
    "Origin",
    "ReadOptions",
    "Reader",
    "Source",
    "Table",
    "buoy_harmonics",
    "check_bytes",
    "find_layout",
    "find_time",
    "grid_table",
    "is_unit",
    "number",
    "open_grid",
    "read_rows",
    "require",
    "spectra_of",
    "split",
    "table_of",
    "variables_in",
    "with_spectra",
]
