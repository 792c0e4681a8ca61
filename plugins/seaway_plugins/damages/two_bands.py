"""A slow and a fast band, such as wind with waves. Fast cycles ride on the slow ones, and enlarge them."""

import math

import attrs
import numpy as np
from scipy.special import ndtr

from seaway.fatigue import GaussianLoad
from seaway.plugin import Floats, option
from seaway.plugin.fatigue import CycleDamage, DamageMethod

_SPLIT = "The frequency between the bands, in Hz; where they lie furthest apart if not given."


@attrs.frozen
class JiaoMoan(DamageMethod):
    """The fast band by itself, and the slow band added to the envelope of the fast one.

    It needs the whole spectrum, so a long-term response cannot use it.
    """

    split: float | None = option(None, _SPLIT, above=0)

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        slow, fast = load.bands(self.split)
        low, high = (slow.std / load.std) ** 2, (fast.std / load.std) ** 2
        envelope_rate = fast.rate * np.sqrt(np.maximum(1 - fast.alpha1**2, 0))
        large_rate = low * np.sqrt(slow.rate**2 + high / low * envelope_rate**2)

        def sum_of_rayleighs(q: Floats) -> Floats:
            alone = low * q * np.exp(-(q**2) / (2 * low)) + high * q * np.exp(-(q**2) / (2 * high))
            overlap = ndtr(q * np.sqrt(low / high)) + ndtr(q * np.sqrt(high / low)) - 1
            return alone + np.sqrt(2 * math.pi * low * high) * (q**2 - 1) * np.exp(-(q**2) / 2) * overlap

        return fast.rate * damage.rayleigh(fast.std) + large_rate * damage.under(sum_of_rayleighs, load.std)


@attrs.frozen
class DnvTwoBands(DamageMethod):
    r"""Each slow cycle takes the sum of both amplitudes, and the other fast cycles count by themselves.

    For one slope $m$, the damage is
    $D_1 (1 - \nu_2 / \nu_1) + \nu_2 [(D_1 / \nu_1)^{1/m} + (D_2 / \nu_2)^{1/m}]^m$. The fast band alone has
    the damage $D_1$ and the rate of upcrossings $\nu_1$, and the slow band $D_2$ and $\nu_2$. FLife calls
    this Lotsberg's method. It needs the whole spectrum, so a long-term response cannot use it.
    """

    split: float | None = option(None, _SPLIT, above=0)

    def _rate(self, load: GaussianLoad, damage: CycleDamage) -> Floats:
        slow, fast = load.bands(self.split)
        together = slow.rate * damage.rayleigh(slow.std + fast.std)
        return together + (fast.rate - slow.rate) * damage.rayleigh(fast.std)
