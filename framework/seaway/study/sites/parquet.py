"""The sites of a grid and their notices as Parquet tables, which are written a column at a time."""

import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from seaway.reading.formats import require
from seaway.report.blocks import printable
from seaway.study.sites.table import STATUSES, Row, SiteTable
from seaway.values.arrays import Indices

ROWS_A_GROUP = 2**16
FIRST, LAST = ("name", "latitude", "longitude", "status", "warnings", "serious"), ("folder", "error")
"""The columns of a table of sites that stand before and after the values."""


def sites_file(table: SiteTable, *, folders: bool) -> bytes:
    """A row for each site, with the columns of sites.csv."""
    starts = range(0, len(table), ROWS_A_GROUP)
    groups = (np.arange(start, min(start + ROWS_A_GROUP, len(table))) for start in starts)
    return _file(_sites(table, positions, folders) for positions in groups)


def notices_file(table: SiteTable) -> bytes:
    """A row for each notice of each site."""
    return _file(_notice_groups(table))


def frame_of(content: bytes) -> Any:
    """A Parquet file as a DataFrame."""
    return require("pyarrow.parquet", "netcdf").read_table(io.BytesIO(content)).to_pandas()


def rows_of(content: bytes) -> list[Row]:
    """The file of sites as results.json would list them."""
    rows = require("pyarrow.parquet", "netcdf").read_table(io.BytesIO(content)).to_pylist()
    return [{key: row.pop(key) for key in (*FIRST, *LAST)} | {"values": row} for row in rows]


def _file(groups: Iterable[Any]) -> bytes:
    parquet, content, writer = require("pyarrow.parquet", "netcdf"), io.BytesIO(), None
    for group in groups:
        writer = writer or parquet.ParquetWriter(content, group.schema, compression="zstd")
        writer.write_table(group)
    assert writer is not None
    writer.close()
    return content.getvalue()


def _places(table: SiteTable, positions: Indices) -> dict[str, Any]:
    arrow, sites = require("pyarrow", "netcdf"), table.sites.part(positions)
    return {
        "name": arrow.array(sites.names(), arrow.string()),
        "latitude": arrow.array(sites.latitude),
        "longitude": arrow.array(sites.longitude),
    }


def _sites(table: SiteTable, positions: Indices, folders: bool) -> Any:
    arrow, lacking = require("pyarrow", "netcdf"), table.warnings[positions] < 0
    columns = _places(table, positions) | {
        "status": arrow.array(STATUSES).take(table.status[positions]),
        "warnings": arrow.array(table.warnings[positions], mask=lacking),
        "serious": arrow.array(table.serious[positions], mask=lacking),
    }
    for heading, column, key in table.value_columns():
        name = printable(heading) + (" (value)" if heading in (*FIRST, *LAST) else "")
        if key == "value" and column.texts:
            columns[name] = _texts(list(map(column.texts.get, positions.tolist())))
        else:
            columns[name] = arrow.array(column.of(key)[positions], from_pandas=True)
    names = [site.folder for site in table.sites.part(positions)] if folders else [None] * len(positions)
    columns["folder"] = arrow.array(names, arrow.string(), mask=lacking)
    columns["error"] = _texts(list(map(table.errors.get, positions.tolist())))
    return arrow.table(columns)


def _notice_groups(table: SiteTable) -> Iterator[Any]:
    arrow, waiting, rows = require("pyarrow", "netcdf"), [], 0
    empty = {"position": np.zeros(0, int), "code": [], "serious": [], "text": []}
    waiting.append(_notices(table, empty))
    for batch in table.notices():
        if rows >= ROWS_A_GROUP:
            yield arrow.concat_tables(waiting)
            waiting, rows = [], 0
        waiting.append(_notices(table, batch))
        rows += len(batch["code"])
    yield arrow.concat_tables(waiting)


def _notices(table: SiteTable, batch: dict[str, Any]) -> Any:
    arrow = require("pyarrow", "netcdf")
    own = {
        "code": _texts(batch["code"]),
        "serious": arrow.array(batch["serious"], arrow.bool_()),
        "text": _texts(batch["text"]),
    }
    return arrow.table(_places(table, batch["position"]) | own)


def _texts(cells: Sequence[str | None]) -> Any:
    arrow = require("pyarrow", "netcdf")
    try:
        return arrow.array(cells, arrow.string())
    except UnicodeError:  # The name of a file need not be valid text.
        return arrow.array([cell and printable(cell) for cell in cells], arrow.string())
