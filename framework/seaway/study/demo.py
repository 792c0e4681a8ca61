"""The bundled study, and its synthetic record."""

import tomllib
from importlib import resources
from typing import Any

import numpy as np
from scipy.special import ndtr

from seaway.interfaces.base import build
from seaway.interfaces.joint import JointModel
from seaway.interfaces.marginal import Marginal
from seaway.values.arrays import Floats
from seaway.values.circular import wrapped

YEARS, STATE_HOURS = 10, 3
MEMORY_HOURS = 12.0
"""The time over which the correlation of the normal scores falls by a factor of e."""


def demo_study() -> dict[str, Any]:
    """The study, holding a seeded record whose storms last for hours as real ones do."""
    study = tomllib.loads(
        resources.files("seaway.analyses").joinpath("demo.toml").read_text(encoding="utf-8")
    )
    truth = study.pop("truth")
    waves, wind = build(JointModel, truth["sea"]), build(Marginal, truth["speed"])
    start = np.datetime64("2001", "Y")
    time = np.arange(
        start, start + np.timedelta64(YEARS, "Y"), np.timedelta64(STATE_HOURS, "h"), dtype="datetime64[h]"
    )
    height, period, breeze, course, veer = _scores(5, len(time), study["seed"])
    columns = dict(
        zip(waves.names, waves.from_normal(np.column_stack([height, period])).round(3).T, strict=True)
    )
    columns["wave_direction"] = wrapped(np.round(250 + 70 * course))
    columns["wind_speed"] = wind.ppf(ndtr(0.8 * height + 0.6 * breeze)).round(2)
    columns["wind_direction"] = wrapped(np.round(245 + 70 * course + 30 * veer))
    return study | {"data": study["data"] | {"path": {"time": time, **columns}}}


def _scores(count: int, length: int, seed: int) -> list[Floats]:
    """Independent series of standard normal scores, each with the memory of the weather."""
    weights = np.exp(-np.arange(100) * STATE_HOURS / MEMORY_HOURS)
    noise = np.random.default_rng(seed).standard_normal((count, length + len(weights) - 1))
    return [np.convolve(row, weights / np.linalg.norm(weights), "valid") for row in noise]
