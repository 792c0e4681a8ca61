"""Methods ranked by how their return levels fared in years that they never saw."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.extremes.pooling import shared_storms
from seaway.extremes.returns import as_list, frequencies
from seaway.extremes.series import series_of
from seaway.extremes.unseen_years import Site
from seaway.interfaces.base import Spec, build, resolver
from seaway.interfaces.extreme_method import ExtremeMethod
from seaway.registry.labels import by_label
from seaway.runtime.workers import spread
from seaway.values.arrays import Floats, as_number
from seaway.values.display import Shown
from seaway.values.errors import SeawayError, announce, as_sentence, located, quietly, reason_of, unknown
from seaway.values.inputs import RecordSource
from seaway.values.notices import Notice
from seaway.values.record import Record

if TYPE_CHECKING:
    import pandas

METHODS = ("predictive", "peaks", "gumbel", "exponential-tail", "weibull-all-states")
RETURN_PERIODS = (1.0, 10.0, 50.0, 100.0)
PART_YEARS = 10.0
SCORES = ("passed", "cost", "scatter")
FEWEST_GROUPS = 5
"""With fewer, standard errors come from leaving out years, and not groups."""
_SHARED, _STORMS_A_YEAR = 0.35, 5
"""Sites are of one group if so large a share of one's highest storms, so many a year, are the other's too."""
_TIED_ERRORS = 2
_FEWEST_DUE = 4
"""Years in which fewer storms of a return period are due cannot tell methods apart, whatever they cost."""
_ENDINGS = re.compile(r"(\.[A-Za-z][A-Za-z0-9]{0,3})+$")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Backtest(Shown):
    """How the return levels of some methods fared in unseen years. Get one from `backtest`.

    Attributes:
        variable: the one that was tested.
        part_years: about how many years each estimate was made from.
        observed_years: the length of all records together.
        rows: for each method, from the best, and each return period: `passed`, `cost` (%) and `scatter` (%),
            each with its standard `_error`; the `rank` by cost; and whether that cost is `tied` with the
            lowest.
        site_rows: the three scores for each site, method and return period, with the `levels` of its parts.
        groups: the names of the sites that share their storms.
        failures: by method, why it gave no levels. Such a method has no rows.
        warnings: what was left out (`site-left-out`, `method-failed`), and whether the years are too few
            (`few-years`).
    """

    variable: str
    part_years: float
    observed_years: float
    rows: tuple[dict[str, Any], ...]
    site_rows: tuple[dict[str, Any], ...]
    groups: tuple[tuple[str, ...], ...]
    failures: Mapping[str, str]
    warnings: tuple[str, ...]

    def to_frame(self, *, by_site: bool = False) -> "pandas.DataFrame":
        """The scores as a table.

        Args:
            by_site: whether to give `site_rows` in place of `rows`.

        Returns:
            A DataFrame with one row for each method and return period, and for each site if asked.
        """
        import pandas

        return pandas.DataFrame(self.site_rows if by_site else self.rows)

    def __repr__(self) -> str:
        return (
            f"<Backtest of {self.variable}: {', '.join(dict.fromkeys(row['method'] for row in self.rows))}>"
        )


def backtest(
    sites: "RecordSource | Sequence[RecordSource] | Mapping[str, RecordSource]",
    methods: "Sequence[Spec] | Mapping[str, Spec]" = METHODS,
    *,
    variable: str | None = None,
    return_periods: ArrayLike = RETURN_PERIODS,
    part_years: float = PART_YEARS,
    groups: Sequence[Sequence[str]] | None = None,
) -> Backtest:
    """Estimate levels from each part of long records, and score them in the years of the other parts.

    Scores are averaged over a site's parts, and then over the sites. Standard errors come from leaving out
    each group of sites in turn, or each year if there are fewer than five groups. A method is `tied` with the
    best if their costs differ by less than two standard errors, or if the independent years are fewer than
    four return periods.

    The records are taken as they are, so pass them through `seaway.screen` first. The command does that
    itself.

    Args:
        sites: one record or file, or a list or a dict of them with one for each site.
        methods: plugins of the kind `extreme-method`, as a list or by your own labels.
        variable: the one to test; by default `hs`, or the only one.
        return_periods: in years.
        part_years: about how many years each estimate gets. A site needs two such parts.
        groups: the names of sites that share their storms, and so are no independent evidence. By default,
            sites are grouped if they share over 35% of their highest storms.

    Returns:
        The scores of each method, over all sites and at each.
    """
    periods = np.array(list(dict.fromkeys(as_list(return_periods, "return periods"))))
    frequencies(periods, "mean-interval")
    part_years, labelled = as_number(part_years, "part_years", at_least=0.5), labelled_methods(methods)
    found, variable, warnings = _sites(sites, variable, part_years)
    grouped = _found_groups(found) if groups is None else _given_groups(found, groups)
    levels, failures = _levels(found, grouped, labelled, variable, periods)
    if not levels:
        raise SeawayError(f"every method failed. {': '.join(next(iter(failures.items())))}")
    scores = {
        label: np.array([s.scores(z, periods) for s, z in zip(found, own, strict=True)])
        for label, own in levels.items()
    }
    rows = _rows(found, grouped, levels, scores, periods)
    warnings += [
        Notice(f"This method is not ranked, because {reason}", code="method-failed").about(label)
        for label, reason in failures.items()
    ]
    warnings += _too_little(found, grouped, periods)
    announce(warnings)
    return Backtest(
        variable=variable,
        part_years=part_years,
        observed_years=sum(site.years for site in found),
        rows=tuple(rows),
        site_rows=tuple(_site_rows(found, levels, scores, periods)),
        groups=tuple(tuple(found[index].name for index in group) for group in grouped),
        failures=failures,
        warnings=tuple(warnings),
    )


def labelled_methods(methods: Any) -> dict[str, ExtremeMethod]:
    """A user's methods by what results call them."""
    if isinstance(methods, Mapping) and "use" not in methods:
        labelled = {str(label): build(ExtremeMethod, spec) for label, spec in methods.items()}
    else:
        specs = methods if isinstance(methods, list | tuple) else [methods]
        plugins = by_label(build(ExtremeMethod, spec) for spec in specs)
        # A preset keeps the name that it was asked for by.
        labels = (
            spec if isinstance(spec, str) else label for spec, label in zip(specs, plugins, strict=True)
        )
        labelled = dict(zip(labels, plugins.values(), strict=True))
    if not labelled:
        raise SeawayError("there is no method to test. List some.")
    return labelled


def _named(sites: Any) -> dict[str, Any]:
    several = (Record, str, os.PathLike)
    if isinstance(sites, Mapping) and all(
        isinstance(site, several) or hasattr(site, "keys") for site in sites.values()
    ):
        return {str(name): site for name, site in sites.items()}
    listed = sites if isinstance(sites, list | tuple) else [sites]
    return dict(zip(site_names(listed), listed, strict=True))


def site_names(sites: Sequence[Any]) -> list[str]:
    """What results call each site: its file's name without the endings, or else its number."""
    names: list[str] = []
    for number, site in enumerate(sites, 1):
        path = site.sources[0] if isinstance(site, Record) and site.sources else site
        name = _ENDINGS.sub("", Path(path).name) if isinstance(path, str | os.PathLike) else f"site {number}"
        names.append(name if name not in names else f"{name} ({number})")
    return names


def _sites(sources: Any, variable: str | None, part_years: float) -> tuple[list[Site], str, list[Notice]]:
    """The sites that can be tested. One that is too short, or lacks the variable, is named and left out."""
    sites, left_out = [], []
    for name, source in _named(sources).items():
        with located(name), quietly():
            record = source if isinstance(source, Record) else resolver().read(source)
        try:
            variable = variable or series_of(record, None).variable
            sites.append(Site.of(name, record, variable, part_years))
        except SeawayError as error:
            left_out.append((name, str(error)))
    if not sites or variable is None:
        raise SeawayError(": ".join(left_out[0]) if left_out else "there is no site to test. List some.")
    notices = [
        Notice(f"This site is left out. {as_sentence(why)}", code="site-left-out").about(name)
        for name, why in left_out
    ]
    return sites, variable, notices


def _given_groups(sites: list[Site], groups: Sequence[Sequence[str]]) -> list[list[int]]:
    names = [site.name for site in sites]
    listed = [name for group in groups for name in group]
    for name in listed:
        if name not in names:
            with located("groups"):
                raise unknown("site", name, names)
        if listed.count(name) > 1:
            raise SeawayError(f"groups: {name} is listed twice.")
    given = [[names.index(name) for name in group] for group in groups if group]
    return given + [[index] for index, name in enumerate(names) if name not in listed]


def _found_groups(sites: list[Site]) -> list[list[int]]:
    from scipy.sparse.csgraph import connected_components

    storms = [site.storm_hours(_STORMS_A_YEAR) for site in sites]
    linked = np.zeros((len(sites), len(sites)), dtype=bool)
    for first, second in np.ndindex(linked.shape):
        start, end = sites[second].hours[[0, -1]]
        meanwhile = storms[first][(start <= storms[first]) & (storms[first] <= end)]
        linked[first, second] = len(meanwhile) >= 20 and shared_storms(meanwhile, storms[second]) > _SHARED
    count, group = connected_components(linked, directed=False)
    return [np.flatnonzero(group == number).tolist() for number in range(count)]


def _levels(
    sites: list[Site],
    groups: list[list[int]],
    methods: Mapping[str, ExtremeMethod],
    variable: str,
    periods: Floats,
) -> tuple[dict[str, list[Floats]], dict[str, str]]:
    """By method: the levels of each site, with a row for each part; or else why there are none."""
    tasks = []
    for index, site in enumerate(sites):
        others = [sites[other] for group in groups if index in group for other in group if other != index]
        for part in range(site.parts):
            # Neighbours share the storms of the unseen years too, so they are cut to the part's own time.
            cut = (other.during(site, part) for other in others)
            neighbours = [rows for rows in cut if rows is not None]
            tasks.append(
                _Task(
                    f"{site.name}, part {part + 1}", site.seen(part), neighbours, methods, variable, periods
                )
            )
    outcomes = spread(_Task.run, tasks, label="Back-testing")
    ends, levels, failures = np.cumsum([site.parts for site in sites])[:-1], {}, {}
    for label in methods:
        own = [outcome[label] for outcome in outcomes]
        reasons = [item for item in own if isinstance(item, str)]
        if reasons:
            failures[label] = f"it failed in {len(reasons)} of {len(own)} parts, such as {reasons[0]}"
        else:
            levels[label] = np.split(np.array(own), ends)
    return levels, failures


@attrs.frozen(eq=False)
class _Task:
    name: str
    record: Record
    neighbours: list[Record]
    methods: Mapping[str, ExtremeMethod]
    variable: str
    periods: Floats

    def run(self) -> dict[str, Floats | str]:
        outcomes: dict[str, Floats | str] = {}
        for label, method in self.methods.items():
            try:
                outcomes[label] = method.levels(
                    self.record, self.variable, self.periods, neighbours=self.neighbours
                )
            except Exception as error:  # A fault in one plugin must not cost the others their scores.
                outcomes[label] = f"{self.name}: {reason_of(error)}"
        return outcomes


def _jackknife(
    sites: list[Site], groups: list[list[int]], levels: list[Floats], scores: Floats, periods: Floats
) -> Floats:
    """The mean scores with each group left out in turn, or else each calendar year."""
    if len(groups) >= FEWEST_GROUPS:
        return np.array([np.delete(scores, group, axis=0).mean(axis=0) for group in groups])
    years = np.unique(np.concatenate([site.calendar_years() for site in sites]))
    pairs = list(zip(sites, levels, strict=True))
    return np.array(
        [np.mean([s.scores(z, periods, without=year) for s, z in pairs], axis=0) for year in years]
    )


def _error(left_out: Floats) -> Floats:
    return np.sqrt((len(left_out) - 1) * left_out.var(axis=0))


def _independent_years(sites: list[Site], groups: list[list[int]]) -> float:
    return sum(max(sites[index].years for index in group) for group in groups)


def _rows(
    sites: list[Site],
    groups: list[list[int]],
    levels: Mapping[str, list[Floats]],
    scores: Mapping[str, Floats],
    periods: Floats,
) -> Iterator[dict[str, Any]]:
    means = {label: own.mean(axis=0) for label, own in scores.items()}
    left_out = {label: _jackknife(sites, groups, levels[label], scores[label], periods) for label in levels}
    # Where no storm passed a level, the jackknife sees no error; chance alone leaves at least Poisson's.
    years = _independent_years(sites, groups)
    least = np.sqrt(periods / years)
    for label in sorted(means, key=lambda label: means[label][1].sum()):
        errors = _error(left_out[label])
        errors[0] = np.maximum(errors[0], least * np.sqrt(np.minimum(means[label][0], 1).clip(min=0.25)))
        if len(groups) < FEWEST_GROUPS:
            errors[2] = means[label][2] / np.sqrt(2 * sum(max(sites[i].parts for i in g) - 1 for g in groups))
        for column, period in enumerate(periods.tolist()):
            order = sorted(means, key=lambda other: means[other][1, column])
            behind = means[label][1, column] - means[order[0]][1, column]
            noise = _error(left_out[label] - left_out[order[0]])[1, column]
            row = {"method": label, "return_period": period}
            for name, value, error in zip(SCORES, means[label][:, column], errors[:, column], strict=True):
                row |= {name: float(value), f"{name}_error": float(error)}
            tied = behind <= _TIED_ERRORS * noise or period > years / _FEWEST_DUE
            yield row | {"rank": order.index(label) + 1, "tied": bool(tied)}


def _site_rows(
    sites: list[Site], levels: Mapping[str, list[Floats]], scores: Mapping[str, Floats], periods: Floats
) -> Iterator[dict[str, Any]]:
    for index, site in enumerate(sites):
        for label in levels:
            for column, period in enumerate(periods.tolist()):
                yield {
                    "site": site.name,
                    "observed_years": site.years,
                    "method": label,
                    "return_period": period,
                    **dict(zip(SCORES, scores[label][index, :, column].tolist(), strict=True)),
                    "levels": levels[label][index][:, column].tolist(),
                }


def _too_little(sites: list[Site], groups: list[list[int]], periods: Floats) -> list[Notice]:
    years = _independent_years(sites, groups)
    long = periods[periods > years / _FEWEST_DUE]
    if not len(long):
        return []
    text = (
        f"The sites hold only {years:.3g} independent years, too few to tell methods apart at return periods "
        f"of {long.min():g} years and more. Read the ranks with their standard errors, and add sites from "
        "other seas."
    )
    return [Notice(text, code="few-years")]
