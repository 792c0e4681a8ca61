"""Dividing the data of a study into sites."""

import hashlib
import math
from collections.abc import Iterator, Mapping
from typing import Literal

import attrs
import numpy as np

from seaway.analyses.defaults import defaults
from seaway.inference.fields import option
from seaway.reading.grids import is_grid, points_in
from seaway.reading.sites import Grid, grid_in, named_groups
from seaway.runtime.files import plain_name
from seaway.study.data import Data, in_memory
from seaway.values.arrays import Floats, Indices
from seaway.values.errors import SeawayError, unknown

FEW = 20
"""So many sites each get a folder and a report, unless the study says otherwise."""
Location = tuple[float, float]


@attrs.frozen
class Site:
    """One place. A point of a grid has no `files` of its own: it is read from the study's."""

    name: str
    files: tuple[str, ...] = ()
    location: Location | None = None

    @property
    def folder(self) -> str:
        """Where its results go. It depends on the name alone, so it stays when other sites come and go."""
        plain = plain_name(self.name)[:60]
        mark = "" if plain == self.name else "-" + hashlib.sha256(ascii(self.name).encode()).hexdigest()[:10]
        return f"sites/site-{plain}{mark}"

    def data(self, shared: Data) -> Data:
        """The study's `[data]` table for this site."""
        if self.files:
            return attrs.evolve(shared, path=list(self.files))
        return attrs.evolve(shared, location=self.location)


@attrs.frozen(eq=False)
class Division:
    """The sites of a study. A grid may have millions, so a `Site` is made only when it is needed.

    Attributes:
        latitude, longitude: of each site; NaN where they are not known.
        named: each site, if they have files of their own.
    """

    latitude: Floats
    longitude: Floats
    named: tuple[Site, ...] = ()
    grid: Grid | None = None

    def __len__(self) -> int:
        return len(self.latitude)

    def __iter__(self) -> Iterator[Site]:
        places = zip(self.latitude.tolist(), self.longitude.tolist(), strict=True)
        return iter(self.named) if self.named else (Site(point_name(*at), location=at) for at in places)

    def names(self) -> list[str]:
        """That of each site."""
        if self.named:
            return [site.name for site in self.named]
        return list(map(point_name, self.latitude.tolist(), self.longitude.tolist()))

    def part(self, positions: Indices) -> "Division":
        """Some of the sites, without the grid."""
        named = tuple(self.named[position] for position in positions) if self.named else ()
        return Division(self.latitude[positions], self.longitude[positions], named)


def point_name(latitude: float, longitude: float) -> str:
    """What a point of a grid is called."""
    return f"{latitude:.7g}, {longitude:.7g}"


@attrs.frozen
class Sites:
    """Many sites in one study.

    Notes:
        In results.json, `sites` has a row for each site: its `name`, `latitude`, `longitude`, `status`,
        `error` and `folder`, its numbers of `warnings` and of `serious` ones, and its design `values` by
        their headings. `all_sites` has their `count`, the number with each of the `statuses`, the kind of
        `grid`, the `quantities` that they have values of, the number of sites with each code of `notices`,
        and the names of the `files`. The folder of a site that has left the study, or now fails, is kept but
        no longer listed.

        A grid's sites.nc follows CF-1.8. A regular grid keeps its axes `latitude` and `longitude`, with the
        longitudes counted anew if the area lies across the file's seam. A curvilinear grid has the axes `y`
        and `x`, and an unstructured one `node`; these hold each point's index in the source. The variables
        are:

        - A design value, named after its quantity, such as `hs`. That of a rival, of a second method or of a
          sector also carries the rest of its heading. A choice, such as the best model, is a flag.
        - Its central estimate and its limits, such as `hs_central`, `hs_lower` and `hs_upper`. A limit is
          missing where the interval is open.
        - `status`, a flag that is `computed`, `land`, `outside_area`, `failed` or `crashed`.
        - `warnings` and `serious`, which count the notices, and `serious_codes`, with a bit for each code.

        A unit that UDUNITS might read otherwise stands in the attribute `units_as_given`.
    """

    each: Literal["file", "folder", "point"] | None = option(
        None, "What makes a site; a sea point for a NetCDF grid, and else a file."
    )
    area: tuple[float, float, float, float] | None = option(
        None, "South, north, west and east, within a grid."
    )
    coordinates: Mapping[str, tuple[float, float]] | None = option(
        None, "The latitude and longitude of sites by name, for the map."
    )
    reports: bool | None = option(
        None, f"Whether each site gets a report in its folder; it does among {FEW} or fewer."
    )
    folders: bool | None = option(
        None,
        f"Whether each site gets a folder with its full results. All do, but for the points of a grid of "
        f"more than {FEW} in a study of format 2 without `reports`.",
    )

    def __attrs_post_init__(self) -> None:
        if self.reports and self.folders is False:
            raise SeawayError("`reports` go into the folders of the sites. Leave out `folders = false`.")

    def of(self, data: Data) -> Division:
        """The sites in some data."""
        if in_memory(data.path) or in_memory(data.holdout):
            raise SeawayError("sites are files, or the points of a NetCDF file. Save the data first.")
        picked = data.location is not None or data.station is not None
        if (self.each or ("point" if not picked and is_grid(data.path[0]) else "file")) == "point":
            if picked or self.coordinates:
                raise SeawayError("a grid gives its own locations. Choose among them with `area`.")
            grid = grid_in(data.path, self.area)
            return Division(grid.latitude.ravel()[grid.cells], grid.longitude.ravel()[grid.cells], grid=grid)
        if self.area is not None or data.holdout is not None:
            raise SeawayError(
                "`area` and `holdout` go with a grid only: here, each site has files of its own."
            )
        groups = named_groups(data.path, by_folder=self.each == "folder")
        for name in (self.coordinates or {}).keys() - groups.keys():
            raise SeawayError(f"coordinates: {unknown('site', name, groups)}")
        sites = tuple(Site(name, tuple(own), self._location(name, own[0])) for name, own in groups.items())
        latitude, longitude = np.array([site.location or (math.nan, math.nan) for site in sites], float).T
        return Division(latitude, longitude, sites)

    def has_folders(self, sites: Division, format: int) -> bool:
        """Whether each site gets a folder."""
        if self.folders is not None:
            return self.folders
        return bool(self.reports) or sites.grid is None or len(sites) <= FEW or defaults(format)["folders"]

    def has_reports(self, sites: Division) -> bool:
        """Whether each site gets a report, given that it has a folder."""
        return len(sites) <= FEW if self.reports is None else self.reports

    def _location(self, name: str, file: str) -> Location | None:
        points = (
            [self.coordinates[name]] if self.coordinates and name in self.coordinates else points_in(file)
        )
        return points[0] if len(points) == 1 else None
