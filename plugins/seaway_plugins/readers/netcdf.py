"""NetCDF files, such as those of ERA5, Copernicus Marine and CDIP."""

from typing import ClassVar

import attrs

from seaway.plugin.reading import Reader, Source, Table, grid_table, open_grid


@attrs.frozen
class NetCdf(Reader):
    """The series of one point, unpacked by xarray. The rest of a grid is never loaded.

    - Longitudes may run from -180 or from 0.
    - If only some of the files lack values at the point, as under ice, that time is a gap.
    - A buoy's variable with several depths is one series if it has one depth at a time. Otherwise each depth
      is a column.
    - The calendars of climate models are read with a warning. The days of `360_day` are spread over the real
      year, which leaves five or six single days as gaps. In `noleap`, the 29th of February is a gap.
    - Days since the year 0 are taken as Matlab's date numbers.
    - Values outside a variable's valid range are marked by 1 in a column such as `hs_valid_range`.
    """

    plain_grid: ClassVar[bool] = True

    def recognises(self, source: Source) -> bool:
        return source.start.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n"))

    def read(self, source: Source) -> Table:
        with open_grid(source) as dataset:
            return grid_table(dataset, source.options)
