import numpy as np
import pytest
from matplotlib.path import Path

from seaway.values.polygons import inside_rings


@pytest.mark.parametrize("count", [300, 12_000])
@pytest.mark.parametrize("corners", [3, 40, 400])
def test_points_lie_inside_a_ring_with_a_hole_as_matplotlib_finds(count, corners):
    random = np.random.default_rng(corners)
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    ring = np.column_stack([np.cos(angles), 10 * np.sin(angles)]) * random.uniform(2, 3, (corners, 1))
    points = random.normal(0, [1.5, 15], (count, 2))
    expected = Path(ring).contains_points(points) & ~Path(ring / 3).contains_points(points)
    assert expected.any() and (inside_rings([ring + 100, ring / 3 + 100], points + 100) == expected).all()
