"""An oscillator with a nonlinear spring, driven by white noise."""

import math

import numpy as np

from seaway.numerics.loops import kernel
from seaway.runtime.progress import progress
from seaway.values.arrays import Floats, as_count, as_number, generator
from seaway.values.errors import SeawayError
from seaway.waves.record import Elevation

MOST_STEPS = 1_000_000_000


def simulate_oscillator(
    samples: int,
    *,
    step: float,
    damping: float,
    stiffness: float = 1.0,
    cubic: float = 0.0,
    alpha: float = 2.0,
    seed: int | np.random.Generator | None = None,
) -> Elevation:
    r"""Simulate an oscillator with a nonlinear spring, driven by white noise.

    The equation is $x'' + 2 c x' + k x + b x^3 = 2 \sqrt{c} W'$. A negative $k$ with a positive $b$ is
    Duffing's double well.

    Args:
        samples: how many to return, after the start-up has died away.
        step: the time between samples, in s.
        damping: $c$, per s.
        stiffness: $k$, per s².
        cubic: $b$.
        alpha: the kind of noise, from 0.5 to 2. At 2, $W$ is Wiener's process and $x'$ has unit variance.
            Below 2, it is the stable process with the characteristic function
            $\exp(-t |u / \sqrt{2}|^\alpha)$.
        seed: a whole number or a NumPy generator, to make the result repeatable.

    Returns:
        The record of $x$, with $x'$ in its `derivatives`.
    """
    count, random = as_count(samples, "samples"), generator(seed)
    step, damping = as_number(step, "step", above=0), as_number(damping, "damping", above=0)
    stiffness, cubic = as_number(stiffness, "stiffness"), as_number(cubic, "cubic", at_least=0)
    alpha = as_number(alpha, "alpha", at_least=0.5, at_most=2)
    if stiffness < 0 and not cubic:
        raise SeawayError("with a negative stiffness the oscillator runs away. Give it a positive cubic.")
    frequency = math.sqrt(abs(stiffness)) + cubic**0.25
    parts = math.ceil(step * max(frequency, 2 * damping) / 0.05)
    settling = math.ceil(10 * max(1 / damping, 2 * damping / frequency**2 if frequency else 0) / step)
    total = count + settling
    if total * parts > MOST_STEPS or parts > 2**20:
        raise SeawayError(f"that takes more than the limit of {MOST_STEPS:,} steps. Ask for fewer samples.")
    rate, short = 2 * damping, step / parts
    scale = math.sqrt(rate) * (-math.expm1(-alpha * rate * short) / (alpha * rate)) ** (1 / alpha)
    path, state, block = np.empty((2, total)), np.zeros(2), 2**20 // parts
    with progress("Simulating the oscillator", total) as advance:
        for start in range(0, total, block):
            kicks = scale * _stable(alpha, (min(block, total - start), parts), random)
            path[:, start : start + block] = _advance(
                state, kicks, short, math.exp(-rate * short), stiffness, cubic
            )
            advance(len(kicks))
    if not np.isfinite(path).all():
        raise SeawayError("a jump of the noise was too large for the spring. Raise alpha, or lower cubic.")
    return Elevation(values=path[0, settling:], step=step, derivatives=(path[1, settling:],))


def _stable(alpha: float, shape: tuple[int, int], random: np.random.Generator) -> Floats:
    """Draws with the characteristic function exp(-|k|^alpha), after Chambers, Mallows and Stuck."""
    if alpha == 2:
        return math.sqrt(2) * random.standard_normal(shape)
    angle, waiting = random.uniform(-np.pi / 2, np.pi / 2, shape), random.standard_exponential(shape)
    spread = (np.cos((1 - alpha) * angle) / waiting) ** ((1 - alpha) / alpha)
    return np.sin(alpha * angle) / np.cos(angle) ** (1 / alpha) * spread


@kernel
def _advance(
    state: Floats, kicks: Floats, step: float, decay: float, stiffness: float, cubic: float
) -> Floats:
    """Exact steps of damping and noise between Verlet steps of the spring, which shorten as it stiffens."""
    path, x, v = np.empty((2, len(kicks))), state[0], state[1]
    for sample in range(len(kicks)):
        for half in range(2 * kicks.shape[1]):
            if half % 2:
                v = decay * v + kicks[sample, half // 2]
            frequency = math.sqrt(abs(stiffness) + 3 * math.sqrt(cubic * (cubic * x**4 + 2 * v * v)))
            if not frequency * step < 1e4:
                return path * np.nan
            pieces = int(frequency * step / 0.2) + 1
            short = step / (2 * pieces)
            for _ in range(pieces):
                v -= short / 2 * x * (stiffness + cubic * x * x)
                x += short * v
                v -= short / 2 * x * (stiffness + cubic * x * x)
        path[0, sample], path[1, sample] = x, v
    state[0], state[1] = x, v
    return path
