"""NetCDF files, such as those of ERA5, Copernicus Marine and CDIP."""

from typing import ClassVar

import attrs

from seaway.plugin.reading import Reader, Source, Table, grid_table, open_grid


@attrs.frozen
class NetCdf(Reader):
    """The series of one point, unpacked by xarray. The rest of a grid is never loaded."""

    plain_grid: ClassVar[bool] = True

    def recognises(self, source: Source) -> bool:
        return source.start.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n"))

    def read(self, source: Source) -> Table:
        with open_grid(source) as dataset:
            return grid_table(dataset, source.options)
