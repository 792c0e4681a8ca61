"""Reading many points of a grid at once, with the very tables that each would have alone."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from seaway.interfaces.source import ReadOptions, Source
from seaway.reading.archives import unpacked
from seaway.reading.files import within
from seaway.reading.formats import reader_of
from seaway.reading.grid_axes import lead_of, positions_of
from seaway.reading.grids import PART, grid_table, open_grid
from seaway.reading.places import Location
from seaway.values.errors import SeawayError
from seaway.values.table import Table

MOST_BYTES = 2**30
"""Of all the files of one chunk. A file that would pass this is read point by point."""


@attrs.frozen(eq=False)
class _Piece:
    """The part of one file that holds the points of a chunk, in memory."""

    name: str
    reader: str
    dataset: Any


@attrs.define(eq=False)
class _Chunk:
    locations: Sequence[Location]
    room: int = MOST_BYTES
    files: dict[Path, list[_Piece] | None] = attrs.field(factory=dict)

    def pieces(self, path: Path, options: ReadOptions) -> list[_Piece] | None:
        if path not in self.files:
            try:
                pieces = [self._piece(source) for source in unpacked(path, options)]
            except SeawayError:  # Each point then meets the fault by itself, if it lies in its own series.
                pieces = [None]
            self.files[path] = None if None in pieces else [piece for piece in pieces if piece]
        return self.files[path]

    def _piece(self, source: Source) -> _Piece | None:
        with within(source.name):
            name, reader = reader_of(source)
            # A subclass may read in its own way, so it must say this of itself.
            if not vars(type(reader)).get("plain_grid"):
                return None
            with open_grid(source) as dataset:
                part = _around(dataset, self.locations)
                if part is None or part.nbytes > self.room:
                    return None
                self.room -= part.nbytes
                part.encoding = part.encoding | {PART: True}
                return _Piece(source.name, name, part.load())


_chunk: ContextVar[_Chunk | None] = ContextVar("chunk", default=None)


@contextmanager
def reading_together(locations: Sequence[Location]) -> Iterator[None]:
    """Within the block, a grid that is read at one of some points is read for them all, and kept."""
    token = _chunk.set(_Chunk(locations) if locations else None)
    try:
        yield
    finally:
        _chunk.reset(token)


def tables_in_chunk(path: Path, options: ReadOptions) -> list[tuple[str, str, Table]] | None:
    """The name, the reader and the table of each part of a file; None if it must be read as usual."""
    chunk = _chunk.get()
    if chunk is None or options.station is not None or options.location not in chunk.locations:
        return None
    pieces = chunk.pieces(path, options)
    if pieces is None:
        return None
    tables = []
    for piece in pieces:
        with within(piece.name):
            tables.append((piece.name, piece.reader, grid_table(piece.dataset, options)))
    return tables


def _around(dataset: Any, locations: Sequence[Location]) -> Any:
    """The smallest box with some points, not yet loaded. None unless each is a point of this very grid."""
    lead = lead_of(dataset)
    positions = positions_of(dataset, lead)
    if positions is None or not positions[0]:
        return None
    axes, latitude, longitude = positions
    north, east = np.array(locations).T
    near = np.nonzero(np.isin(latitude, north) & np.isin(longitude, east))
    found, wanted = latitude[near] + 1j * longitude[near], north + 1j * east
    if not np.isin(wanted, found).all():
        return None
    indices = (along[np.isin(found, wanted)] for along in near)
    box = {axis: slice(at.min(), at.max() + 1) for axis, at in zip(axes, indices, strict=True)}
    own = set(dataset.variables[lead].dims)
    apart = [name for name, item in dataset.variables.items() if item.ndim > 1 and own.isdisjoint(item.dims)]
    return dataset.drop_vars(apart).isel(box)  # Such as the triangles of a mesh, which no point has.
