"""The laws of single waves, by name."""

from seaway.interfaces.base import Spec
from seaway.interfaces.height_distribution import HeightDistribution
from seaway.registry.specs import named


def height_distribution(spec: Spec, /, **options: object) -> HeightDistribution:
    """A distribution of the heights or crests of single waves in a sea state.

    Args:
        spec: a name, such as "forristall" or "rayleigh", or a table with `use`.
        options: the options of that distribution, which the catalogue lists.

    Returns:
        The distribution. Its methods take `SeaStates`.

    Examples:
        >>> from seaway import waves
        >>> sea = waves.SeaStates(hs=10, tz=10, depth=30)
        >>> print(waves.height_distribution("forristall").largest(sea, hours=3).round(2))
        16.99
    """
    return named(HeightDistribution, spec, options)
