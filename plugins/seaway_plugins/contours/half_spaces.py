"""The convex region that lies below a level in every direction."""

from functools import partial

import numpy as np
from scipy import spatial

from seaway import SeawayError
from seaway.plugin import Flags, Floats
from seaway.plugin.contours import Outline


def intersection(directions: Floats, levels: Floats, centre: Floats, scale: Floats) -> Outline:
    """The sea states x with directions @ ((x - centre) / scale) <= levels.

    A plane that the others make redundant drops out, so the outline has no loops.
    """
    dimensions = len(centre)
    inner = np.zeros(dimensions)
    if levels.min() <= 1e-6 * levels.max():
        from scipy import optimize

        # The centre of the largest ball inside.
        costs, rows = -np.eye(dimensions + 1)[-1], np.column_stack([directions, np.ones(len(levels))])
        ball = optimize.linprog(costs, A_ub=rows, b_ub=levels, bounds=(None, None))
        if not ball.success or ball.x[-1] <= 1e-9:
            raise SeawayError("the half-planes have no region in common. Ask for a longer return period.")
        inner = ball.x[:-1]
    try:
        corners = spatial.HalfspaceIntersection(np.column_stack([directions, -levels]), inner).intersections
    except spatial.QhullError:
        raise SeawayError(
            "the half-planes enclose no region: the variables may be perfectly dependent."
        ) from None
    if dimensions == 2:
        corners = corners[np.argsort(np.arctan2(*(corners - inner).T[::-1]) % (2 * np.pi))]
    return Outline([centre + scale * corners], region=partial(_below, directions, levels, centre, scale))


def _below(directions: Floats, levels: Floats, centre: Floats, scale: Floats, states: Floats) -> Flags:
    scaled = (states - centre) / scale
    inside = (scaled**2).sum(axis=1) < max(levels.min(), 0) ** 2
    doubtful = np.flatnonzero(~inside)
    for rows in np.array_split(doubtful, len(doubtful) // 1024 + 1):
        inside[rows] = (scaled[rows] @ directions.T <= levels).all(axis=1)
    return inside
