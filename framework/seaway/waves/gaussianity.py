"""Whether a record could come from a Gaussian sea."""

import attrs
import numpy as np

from seaway.interfaces.base import Spec, build
from seaway.interfaces.transform import Transform
from seaway.runtime.progress import progress
from seaway.values.arrays import Floats, as_count, generator
from seaway.values.errors import SeawayError, quietly
from seaway.waves.record import Elevation
from seaway.waves.simulation import simulate


@attrs.frozen(eq=False, kw_only=True)
class GaussianityTest:
    """The outcome of `gaussianity_test`.

    Attributes:
        departure: how far the record's transform lies from a straight line.
        simulated: the same for each simulated Gaussian sea.
    """

    departure: float
    simulated: Floats

    @property
    def p_value(self) -> float:
        """The share of the seas, the observed one included, that depart at least as far."""
        return (1 + int((self.simulated >= self.departure).sum())) / (1 + len(self.simulated))


def gaussianity_test(
    record: Elevation,
    *,
    transform: Spec = "crossings",
    simulations: int = 99,
    seed: int | np.random.Generator | None = 0,
) -> GaussianityTest:
    """Test whether a record could come from a Gaussian sea, by Rychlik's Monte Carlo method.

    The record's transform is compared with those of Gaussian records that have its spectrum, length and gaps.

    Args:
        record: the elevation.
        transform: the transform that is fitted to each record.
        simulations: how many Gaussian records to draw.
        seed: a whole number or a NumPy generator, to make the result repeatable.

    Returns:
        The test. A `p_value` below 0.05 says that the sea is not Gaussian.
    """
    if not isinstance(record, Elevation):
        raise SeawayError("the test takes an Elevation. Get one from seaway.waves.elevation.")
    count = as_count(simulations, "simulations", at_least=1)
    method, random, spectrum = build(Transform, transform), generator(seed), record.spectrum()
    departure, gaps, simulated = (
        method.fit(record).departure(),
        record.values * 0 + np.nanmean(record.values),
        [],
    )
    with progress("Testing for a Gaussian sea", count) as advance, quietly():
        for _ in range(count):
            sea = simulate(spectrum, len(record), step=record.step, seed=random)
            simulated.append(method.fit(sea.values + gaps).departure())
            advance(1)
    return GaussianityTest(departure=departure, simulated=np.array(simulated))
