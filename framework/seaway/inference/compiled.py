"""Formulas compiled by JAX, once for each model structure whatever the amount of data.

Data go through in blocks of one of two fixed lengths, and parameters are arguments. So neither other
data nor other values compile anything. JAX is imported on first use, and float64 holds only in here.
"""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from seaway.inference.faults import culprit
from seaway.inference.namespace import tracing
from seaway.inference.parametric import Parametric, structure
from seaway.runtime.caches import jax_cache
from seaway.runtime.second_core import give_up_if_copy
from seaway.values.arrays import Array, Floats
from seaway.values.errors import SeawayError

SHORT_BLOCK, LONG_BLOCK = 128, 4096
_KEPT = 512
_programs: OrderedDict[Hashable, Callable[..., Any]] = OrderedDict()


def block_length(rows: int) -> int:
    """The length of the blocks for this many rows."""
    return SHORT_BLOCK if rows <= 3 * SHORT_BLOCK else LONG_BLOCK


def padded(values: Floats, length: int, fill: float) -> Floats:
    """A fresh array of a block's length."""
    block = np.full(length, fill)
    block[: len(values)] = values
    return block


def program(key: Hashable, build: Callable[[], Callable[..., Any]]) -> Callable[..., Any]:
    """The jitted form of `build()`, kept under `key`. Its results are JAX arrays, still being computed."""
    give_up_if_copy()
    found = _programs.pop(key, None) or _jitted(build())
    _programs[key] = found
    if len(_programs) > _KEPT:
        _programs.popitem(last=False)
    return found


class Untraceable(SeawayError):
    """JAX cannot trace a formula. Whoever can do with differences catches this."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause

    def __str__(self) -> str:
        return (
            f"JAX cannot trace {self.cause}. For that, a formula must use the functions of `xp`, not of "
            "NumPy, SciPy or math, and `xp.where` in place of `if`."
        )


def _jitted(function: Callable[..., Any]) -> Callable[..., Any]:
    import jax

    causes: list[str] = []
    store, compiling = jax_cache(), False

    def traced(*arguments: Array) -> Any:
        nonlocal compiling
        compiling = True
        try:
            with tracing():
                return function(*arguments)
        except Exception as error:  # Any at all: a true mistake shows again when NumPy runs the formula.
            causes.append(error.cause if isinstance(error, Untraceable) else culprit(error) or "this model")
            raise Untraceable(causes[0]) from error

    jitted = jax.jit(traced)

    def call(*arguments: Array) -> Any:
        nonlocal compiling
        if causes:
            raise Untraceable(causes[0])
        with jax.enable_x64(True):
            result = jitted(*arguments)
        if compiling and store is not None:
            compiling = False
            store.seal()
        return result

    return call


def evaluate(formula: Callable[..., Array], model: Parametric, *columns: Floats) -> Floats:
    """`formula(model, *columns)` row by row, for formulas that take derivatives and so need JAX.

    `formula` is part of the key of the compiled program, so it must be a module-level function.
    """
    params = model.params

    def build() -> Callable[..., Array]:
        bare = model.with_params(params)
        return lambda values, *block: formula(
            bare.with_params(dict(zip(params, values, strict=True))), *block
        )

    run = program((formula, structure(model)), build)
    values = np.array(list(params.values()), dtype=float)
    arrays: Sequence[Floats] = np.broadcast_arrays(*columns)
    flat, rows = [array.ravel() for array in arrays], arrays[0].size
    if rows == 0:
        return np.empty(arrays[0].shape)
    length = block_length(rows)
    pending = [
        run(values, *(padded(column[start : start + length], length, column[0]) for column in flat))
        for start in range(0, rows, length)
    ]
    return np.concatenate([np.asarray(block) for block in pending])[:rows].reshape(arrays[0].shape)


def derivative(function: Callable[[Array], Array], x: Array) -> Array:
    """The derivative of an elementwise function, inside a traced formula."""
    import jax

    return jax.jvp(function, (x,), (jax.numpy.ones_like(x),))[1]
