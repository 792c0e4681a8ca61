"""Choosing one of several places, by its position or by its name."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from seaway.reading.cells import folded
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, quoted, unknown
from seaway.values.notices import Notice

Location = tuple[float, float]
AXES = {
    "latitude": ("latitude", "lat", "nav_lat", "latitud", "breite", "breddegrad"),
    "longitude": ("longitude", "lon", "nav_lon", "long", "longitud", "lange", "lengdegrad"),
}
STATION = re.compile(
    r"(station|stn|site|buoy|platform|location|wmo|estacion|boya|bouee|boje|stasjon|locatie|meetpunt)"
    r"s?( ?(id|name|code|number|no|nr))?"
)
"""The plain words of a column that tells stations apart."""
FARTHEST_KM = 100.0
"""No station that is further from a location stands for it."""
_EARTH_KM = 6371.0


def kilometres(latitude: Any, longitude: Any, location: tuple[Any, Any]) -> Floats:
    """The distances of points from a location, along the surface of the Earth."""
    north, east = np.radians(latitude - location[0]), np.radians(longitude - location[1])
    across = np.cos(np.radians(latitude)) * np.cos(np.radians(location[0]))
    haversine = np.sin(north / 2) ** 2 + across * np.sin(east / 2) ** 2
    return np.nan_to_num(2 * _EARTH_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))), nan=np.inf)


def nearest_point(
    latitude: Floats, longitude: Floats, location: Location | None
) -> tuple[tuple[int, ...], str]:
    """The index and the description of the point at a location, or of the only one."""
    extent = f"latitudes {np.nanmin(latitude):g} to {np.nanmax(latitude):g} and "
    extent += f"longitudes {np.nanmin(longitude):g} to {np.nanmax(longitude):g}"
    if location is None and latitude.size > 1:
        raise SeawayError(
            f"there are {latitude.size:,} points, at {extent}. Choose with `location` (--location LAT,LON)."
        )
    if location is not None and abs(location[0]) > 90:
        raise SeawayError(f"location is a latitude and then a longitude, but {location[0]:g} is no latitude.")
    distances = np.zeros(latitude.shape) if location is None else kilometres(latitude, longitude, location)
    index = np.unravel_index(distances.argmin(), distances.shape)
    here = float(latitude[index]), float(longitude[index])
    if distances[index] > _reach(latitude, longitude, here):
        raise SeawayError(
            f"the location is {distances[index]:,.0f} km from the data, which span {extent}. The nearest "
            f"point is at {here[0]:g}, {here[1]:g}."
        )
    away = "" if location is None else f" ({distances[index]:.1f} km from the location)"
    return tuple(map(int, index)), f"the point at {here[0]:g}, {here[1]:g}{away}"


def doubts_about(location: Location | None, track: tuple[Floats, Floats] | None) -> tuple[Notice, ...]:
    """A record of one buoy needs no `location`, but must not pass for that of a place far away."""
    if location is None or track is None:
        return ()
    distance = kilometres(*track, location).min(initial=np.inf)
    if not FARTHEST_KM < distance < np.inf:
        return ()
    text = (
        f"The positions in the data are at least {distance:,.0f} km from `location`, so the results may be "
        "those of another sea. Check the file and the sign of the longitude."
    )
    return (Notice(text, "far-location", serious=True),)


def station_among(labels: Sequence[str], wanted: str | int | None, *, located: bool) -> int:
    """The position of the wanted station, in any letter case. `located` stations can also go by position."""
    if wanted is None:
        listed = ", ".join(map(quoted, labels[:20]))
        more = f" and {len(labels) - 20:,} more" if len(labels) > 20 else ""
        other_way = " or `location` (--location LAT,LON)" if located else ""
        raise SeawayError(
            f"there are {len(labels):,} stations: {listed}{more}. Choose with `station` "
            f"(--station){other_way}."
        )
    text = str(wanted).strip()
    for same in (str, folded, lambda label: label.lstrip("0")):
        found = [i for i, label in enumerate(labels) if same(label) == same(text)]
        if len(found) == 1:
            return found[0]
    raise unknown("station", wanted, labels)


def _reach(latitude: Floats, longitude: Floats, here: Location) -> float:
    """How far a point stands for: to its neighbours in a grid, however coarse, but not so among stations."""
    around = np.sort(kilometres(latitude, longitude, here), axis=None)[1:4]
    if not len(around):
        return FARTHEST_KM
    crossings = len(np.unique(latitude)) * len(np.unique(longitude))
    is_grid = latitude.ndim > 1 or 8 <= 2 * latitude.size >= crossings
    return float(around.max() if is_grid else min(around.max(), FARTHEST_KM))
