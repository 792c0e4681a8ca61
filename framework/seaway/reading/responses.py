"""Response operators from files and from tables in memory."""

import io
import itertools
import os
import re
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np

from seaway.interfaces.source import ReadOptions, Source
from seaway.reading.archives import unpacked
from seaway.reading.files import find_files, within
from seaway.reading.formats import reader_of, require
from seaway.reading.grids import open_grid
from seaway.reading.memory import is_data, memory_table
from seaway.reading.operators import aqwa, capytaine, orcaflex, plain, wamit
from seaway.reading.operators.grid import Parsed, motions_of
from seaway.reading.operators.options import OperatorOptions
from seaway.reading.operators.wide import wide_table
from seaway.registry.specs import structure
from seaway.values.errors import SeawayError, announce
from seaway.values.operators import Motions
from seaway.values.operators import ResponseOperator as ResponseOperator

OperatorSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | object
"""A file, a table in memory, Capytaine's dataset, or a file for each motion by name."""
_SOLVERS = (aqwa, orcaflex, wamit)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n")


def read_response(
    source: OperatorSource,
    /,
    *,
    motion: str | None = None,
    first_column: Literal["s", "Hz", "rad/s"] | None = None,
    phase_unit: Literal["rad", "deg"] | None = None,
    amplitude: str | int | None = None,
    **conventions: str | float | bool | None,
) -> ResponseOperator:
    """One operator, from any source of `read_motions` and with its options.

    Args:
        source: a file or a table, as for `read_motions`.
        motion: which, where the source has several.
        first_column: the unit of the first column, where the header does not give it.
        phase_unit: likewise that of the phase.
        amplitude: the heading or number of the amplitude's column, where there are several.
        conventions: the further options of `read_motions`.

    Returns:
        The response to a wave of 1 m amplitude, by frequency in rad/s and by heading if the source has any.
    """
    given = {"first_column": first_column, "phase_unit": phase_unit, "amplitude": amplitude, **conventions}
    operator = motions_from(source, operator_options(given)).choose(motion)
    announce(operator.warnings)
    return operator


def read_motions(source: OperatorSource, /, **conventions: str | float | bool | None) -> Motions:
    """Read the response operators of a body, and turn them into seaway's convention.

    Args:
        source: a table (long, wide or complex), WAMIT's .4, AQWA's .LIS, Capytaine's NetCDF, OrcaFlex's
            text, or a table for each motion, as in {"heave": "heave.csv", "roll": "roll.csv"}.
        conventions: needed only where the source does not tell. An error or a warning then names the one to
            set: `first_column`, `amplitude`, `squared`, `rotation_unit`, `phase_unit`, `phase_sign`,
            `heading_unit`, `head_seas`, `starboard_seas`, `mirror`, `length` or `body`. They mean the same
            as the keys of a study's `[response]`.

    Returns:
        The operator of each motion, by its name. The `notes` of each say how the source was read.
    """
    motions = motions_from(source, operator_options(conventions))
    announce(dict.fromkeys(text for operator in motions.values() for text in operator.warnings))
    return motions


def operator_options(given: Mapping[str, object]) -> OperatorOptions:
    """The options of a call, checked as those of a study are."""
    return structure({key: value for key, value in given.items() if value is not None}, OperatorOptions, "")


def motions_from(source: Any, options: OperatorOptions) -> Motions:
    """`read_motions` with its options checked."""
    is_files = isinstance(source, dict) and all(isinstance(v, str | os.PathLike) for v in source.values())
    if not (is_files and source):
        return _motions(source, options, None)
    each = {name: _motions(path, options, name.lower()) for name, path in source.items()}
    operators, withheld = {}, {}
    for name, motions in each.items():
        try:
            operators[name.lower()] = motions.choose(name)
        except SeawayError as error:
            withheld[name.lower()] = str(error)
    return Motions(operators, withheld)


def _motions(source: Any, options: OperatorOptions, name: str | None) -> Motions:
    if is_data(source):
        return motions_of(_from_memory(source, options, name), options)
    items = [item for path in find_files(source) for item in unpacked(path, ReadOptions())]
    if len(items) != 1:
        raise SeawayError(
            f"a response operator is one file, but there are {len(items)}. Read them one at a time."
        )
    with within(items[0].name):
        return motions_of(_from_file(items[0], options, name), options)


def _from_file(source: Source, options: OperatorOptions, name: str | None) -> Parsed:
    if source.start.startswith(_NETCDF):
        with open_grid(source) as dataset:
            return capytaine.parse(dataset.load(), _solver_options(options))
    for solver in _SOLVERS:
        if options.amplitude is None and solver.recognises(source):
            return solver.parse(source, options if solver is orcaflex else _solver_options(options))
    # This refuses what is empty, a web page or of an unknown binary format.
    _, reader = reader_of(source)
    text = _sheet_text(source) if source.start.startswith(_WORKBOOKS) else source.text()
    table = wide_table(text)
    if table is None:
        table = reader.read(source)
    return plain.parse(table, _remarks(text), options, name)


def _from_memory(source: Any, options: OperatorOptions, name: str | None) -> Parsed:
    if hasattr(source, "dims") and "radiating_dof" in source.dims:
        dataset = source if hasattr(source, "data_vars") else source.to_dataset(name="RAO")
        return capytaine.parse(dataset, _solver_options(options))
    table = None
    if hasattr(source, "columns") and list(source.columns) != list(range(len(source.columns))):
        table = wide_table(source.to_csv(index=source.index.dtype.kind == "f" or bool(source.index.name)))
    if table is None:
        if hasattr(source, "keys") and not hasattr(source, "dims") and getattr(source, "ndim", 2) == 2:
            source = _complex_as_text(source)
        table = memory_table(source, ReadOptions())
    return plain.parse(table, "", options, name)


def _complex_as_text(source: Any) -> Any:
    changed = {key: np.asarray(source[key]).astype(str) for key in source if np.iscomplexobj(source[key])}
    return source.assign(**changed) if hasattr(source, "assign") else {**source, **changed}


def _solver_options(options: OperatorOptions) -> OperatorOptions:
    """A solver's conventions are known, so one that is given in spite of that would be lost."""
    for key in ("head_seas", "starboard_seas", "heading_unit", "phase_sign", "phase_unit", "squared"):
        if getattr(options, key) is not None:
            raise SeawayError(f"this is a solver's own output, whose conventions are known. Drop `{key}`.")
    return options


def _sheet_text(source: Source) -> str:
    """The first sheet of a workbook, for its titles and for a header of bare numbers."""
    require("openpyxl", "excel")
    import pandas as pd

    try:
        return pd.read_excel(io.BytesIO(source.content()), header=None).to_csv(header=False, index=False)
    except Exception:  # The reader of workbooks names the fault.
        return ""


def _remarks(text: str) -> str:
    """The lines above the first that starts with a number, and comments below."""
    lines = text.split("\n", 2000)[:2000]
    above = list(
        itertools.takewhile(lambda line: not re.match(r'[\s"]*[\d.]+[\s",;eE][\s"]*[-+(\d.]', line), lines)
    )
    return "\n".join([*above[:100], *(line for line in lines[len(above) :] if line.startswith("#"))])
