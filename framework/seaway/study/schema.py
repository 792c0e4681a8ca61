"""A study file, checked as a whole before any work starts."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import attrs

from seaway.analyses.defaults import defaults
from seaway.inference.fields import option
from seaway.interfaces.analysis import Analysis
from seaway.registry.alternatives import table_combinations, with_methods_expanded
from seaway.registry.catalogue import catalogue
from seaway.registry.commands import command_clash
from seaway.registry.hooks import GROUP
from seaway.registry.specs import annotations, check_size, join, structure
from seaway.registry.storage import check_format
from seaway.runtime.files import parse_toml, read_text
from seaway.study.alternatives import distinct_tables
from seaway.study.data import Data
from seaway.study.division import Sites
from seaway.study.inputs import NO_DATA
from seaway.study.paths import absolute_paths
from seaway.study.reporting import Reporting
from seaway.values.errors import SeawayError, located, quoted, reason_of, unknown

FORMAT = 2
MAX_BYTES = 256_000
RESULT_KEYS = (
    *("versions", "warnings", "notices", "design_values", "holdout", "signal", "site", "all_sites"),
    *("failed_analyses", "provenance", "files", "checksums"),
)


@attrs.frozen
class Head:
    """The keys of a study that are no analysis."""

    format: int = option(FORMAT, "The version of the file's format, which decides the defaults.")
    title: str = option("", "The heading of the report.")
    seed: int = option(0, "The source of all randomness.", at_least=0, below=2**63)
    data: Data | None = option(None, "Where the record or the signal is. Nearly every analysis needs it.")
    sites: Sites | None = option(None, "Runs the rest of the study once for each of many sites.")
    report: Reporting = option(Reporting(), "The report's title block, and its further forms.")
    any_period: bool = option(
        False, "Whether another wave period may stand in for one that the record lacks."
    )


@attrs.frozen(eq=False, kw_only=True)
class Study(Head):
    """A checked study.

    Attributes:
        analyses: by the name of each table, its analysis; or several, where it lists alternatives.
        file: where it came from.
    """

    analyses: Mapping[str, tuple[Analysis, ...]] = attrs.field(factory=dict)
    file: Path | None = None

    @property
    def tables(self) -> dict[str, Analysis]:
        """The first analysis of each table."""
        return {name: tables[0] for name, tables in self.analyses.items()}

    @property
    def is_deliverable(self) -> bool:
        """Whether it has an analysis whose report is meant to be handed over."""
        return any(table.deliverable for table in self.tables.values())

    def writes(self, form: str) -> bool:
        """Whether its report comes in a form that `[report]` names, such as "pdf"."""
        asked = getattr(self.report, form)
        return self.is_deliverable if asked is None else asked

    @property
    def base(self) -> Path:
        """The folder that its paths start from."""
        return Path() if self.file is None else self.file.parent

    def with_analyses(self, added: Mapping[str, tuple[Analysis, ...]]) -> "Study":
        """The same with more tables, whose files are found."""
        analyses = dict(self.analyses)
        for name, tables in added.items():
            with before_any_run(name):
                analyses[name] = tuple(table.found(self.base) for table in tables)
        return attrs.evolve(self, analyses=analyses)

    def files(self) -> list[Path]:
        """The files that it reads."""
        named = [path for tables in self.analyses.values() for table in tables for path in table.files()]
        return list(dict.fromkeys([*(self.data.files() if self.data else ()), *named]))


def table_names() -> list[str]:
    """The tables that ask for an analysis, in the order of the catalogue."""
    return list(dict.fromkeys(entry.name for entry in catalogue().of_kind(Analysis.kind)))


def provider_of(name: str) -> str:
    """The package that a table is from."""
    return next((entry.provider for entry in catalogue().of_kind(Analysis.kind) if entry.name == name), GROUP)


@contextmanager
def before_any_run(name: str) -> Iterator[None]:
    """For a step of an analysis that the whole study rests on: its fault is one error that names it."""
    try:
        with located(name):
            yield
    except SeawayError:
        raise
    except Exception as error:
        raise SeawayError(f"the analysis [{name}] from {provider_of(name)} met {reason_of(error)}") from error


def table_class(name: str) -> type[Analysis]:
    """The analysis of a table."""
    entry = catalogue().find(Analysis.kind, name)
    clash = command_clash(entry.command_name)
    if clash and entry.provider != GROUP:
        raise SeawayError(clash)
    cls: Any = entry.load()
    origin = f"the analysis {name!r} from {provider_of(name)}"
    if name in (*annotations(Head), *RESULT_KEYS, "alternatives"):
        raise SeawayError(f"{origin} has the name of a key of every study or of its results. Rename it.")
    for key in annotations(cls).keys() & {"name", *vars(Analysis)}:
        raise SeawayError(f"{origin} has an option {key!r}, which every analysis has as a member. Rename it.")
    if cls.name != name:
        raise SeawayError(f"{origin} calls itself {quoted(cls.name)}. Give it one name.")
    return cls


def analyses_of(name: str, table: object) -> tuple[Analysis, ...]:
    """What a table asks for: one analysis, or one for each of its alternatives."""
    cls = table_class(name)
    if cls.takes_any_key:
        whole: Any = {name: structure(table, Mapping[str, Any], name)}
        try:
            return (cls(**whole),)
        except SeawayError as error:
            strays = [_homes_of(key) for key, value in whole[name].items() if not isinstance(value, Mapping)]
            raise SeawayError(" ".join([str(error), *filter(None, strays)])) from None
    _check_keys(table, name, list(annotations(cls)))
    table = with_methods_expanded(structure(table, Mapping[str, Any], name), cls, name)
    tables = table_combinations(table, cls, name) if cls.takes_alternatives else [table]
    return distinct_tables([structure({**own, "use": name}, Analysis, name) for own in tables])


def load_study(source: str | os.PathLike[str] | Mapping[str, Any]) -> Study:
    """The study in a TOML file or a dict. Paths are relative to the file, or else to the working folder."""
    if isinstance(source, Mapping):
        return _checked(absolute_paths(dict(source)), None)
    if not isinstance(source, str | os.PathLike):
        raise SeawayError(f"a study is the path of a TOML file or a dict, not {quoted(source)}.")
    path = Path(os.path.expanduser(source))
    text = read_text(path, MAX_BYTES)
    with located(str(path)):
        return _checked(parse_toml(text), path)


def _checked(content: Mapping[str, Any], file: Path | None) -> Study:
    check_format(content.get("format", FORMAT), FORMAT)
    check_size({key: value for key, value in content.items() if key != "data"})
    names = table_names()
    _check_keys(content, "", [*annotations(Head), *names])
    _check_keys(content.get("data"), "data", list(annotations(Data)))
    _check_keys(content.get("sites"), "sites", list(annotations(Sites)))
    _check_keys(content.get("report"), "report", list(annotations(Reporting)))
    asked = {name: content[name] for name in names if name in content and _asks(name, content[name])}
    head = structure({key: value for key, value in content.items() if key not in names}, Head, "")
    analyses = {name: analyses_of(name, table) for name, table in _with_default_tables(asked, head).items()}
    study = Study(**attrs.asdict(head, recurse=False), file=file)
    return attrs.evolve(study, data=head.data and head.data.found(study.base)).with_analyses(analyses)


def _asks(name: str, table: object) -> bool:
    """A table whose keys users name asks for nothing while it is empty."""
    return not table_class(name).takes_any_key or table != {}


def _with_default_tables(asked: dict[str, Any], head: Head) -> dict[str, Any]:
    always, otherwise = (defaults(head.format)[key] for key in ("always", "otherwise"))
    own = asked.keys() - set(always) or otherwise
    if head.data is None and any(table_class(name).reads for name in own):
        raise SeawayError(NO_DATA)
    return {name: asked.get(name, {}) for name in (*always, *sorted(own, key=table_names().index))}


def _check_keys(table: object, name: str, known: list[str]) -> None:
    """Refuse a key that a table lacks, and say which other tables have it."""
    for key in table if isinstance(table, Mapping) else ():
        if isinstance(key, str) and key not in known:
            homes = _homes_of(key)
            with located(join(name, key) if name else ""):
                if not homes or f"{key}s" in known:
                    raise unknown("key", key, known)
                others = f" [{name}] takes: {', '.join(known)}." if name and known else ""
                raise SeawayError(f"unknown key {quoted(key)}. {homes}{others}")


def _homes_of(key: str) -> str:
    """A sentence on where a key belongs; empty if no table has it."""
    tables: dict[str, Any] = {
        "data": Data,
        "sites": Sites,
        "report": Reporting,
        **catalogue().classes(Analysis),
    }
    names = [f"[{name}]" for name, cls in tables.items() if key in annotations(cls) and key != name]
    homes = ["under " + " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))] if names else []
    if key in table_names() or key in tables:
        homes.append(f"in a table of its own, [{key}]")
    elif key in annotations(Head):
        homes.insert(0, "at the top of the file, above the first table")
    return f"It belongs {', or '.join(homes)}." if homes else ""
