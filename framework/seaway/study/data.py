"""The `[data]` table of a study."""

from pathlib import Path
from typing import Any

import attrs

from seaway.inference.fields import option
from seaway.interfaces.source import ReadOptions
from seaway.reading.files import find_files
from seaway.reading.memory import is_data
from seaway.reading.signals import signal_of
from seaway.reading.sources import record_of
from seaway.values.errors import located
from seaway.values.record import Record
from seaway.values.signal import Signal


@attrs.frozen(eq=False)
class Data(ReadOptions):
    """Where the data are, and how to read them.

    `seaway inspect --json` prints these keys, and results have them under `data` and `holdout`.

    | Key | Holds |
    |---|---|
    | `rows`, `states`, `start`, `end`, `state_hours`, `observed_years` | The record as a whole |
    | `variables` | By name: `source`, `source_unit`, `unit`, `count`, `min`, `mean` and `max` |
    | | Also each one's own `state_hours` and `observed_years` |
    | `coverage` | For each `year`, the `share` of the time that sea states cover, and that of its `months` |
    | `dropped` | For each `reason`, the `count` and the `column`, which is empty for whole rows |
    | `files`, `notes` | Each file's `name` and `reader`, and the choices that were made |

    A signal has `samples`, `rate` and `channels` in place of those up to `coverage`, under `signal`.
    """

    path: Any = option(
        doc="A file, a glob or a list of them; from Python also anything else that `read` takes."
    )
    holdout: Any = option(None, "Further data in the same form, used for scoring only.")

    def found(self, base: Path) -> "Data":
        """The same with each path and glob replaced by the absolute paths of its files."""
        changes: dict[str, Any] = {}
        for key in ("path", "holdout"):
            source = getattr(self, key)
            if source is not None and not in_memory(source):
                with located(f"data.{key}"):
                    changes[key] = [str(path.absolute()) for path in find_files(source, base)]
        return attrs.evolve(self, **changes)

    def files(self) -> list[Path]:
        """The files of found data."""
        named = (source for source in (self.path, self.holdout) if isinstance(source, list))
        return [Path(name) for source in named if not in_memory(source) for name in source]

    def record(self, source: Any) -> Record:
        """Read `path` or `holdout`. `observed_years` is that of `path` alone."""
        held_out = source is self.holdout and source is not self.path
        return record_of(source, attrs.evolve(self, observed_years=None) if held_out else self)

    def signal(self) -> Signal:
        """Read `path` as a signal."""
        return signal_of(self.path, self)


def in_memory(source: object) -> bool:
    """Whether a source is data itself, and names no files."""
    return isinstance(source, Record | Signal) or is_data(source)
