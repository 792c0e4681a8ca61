"""What the public methods of models share: they follow their arguments into JAX, and name a faulty plugin."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from seaway.inference.compiled import Untraceable
from seaway.inference.faults import culprit, fault_of
from seaway.inference.namespace import holds_tracer, jax_is_imported, namespace, tracing
from seaway.inference.parametric import Parametric, leaves
from seaway.values.errors import SeawayError, announce
from seaway.values.notices import Notice

F = TypeVar("F", bound=Callable[..., Any])


def blaming(method: F) -> F:
    """Turn an unexpected error inside a plugin into one that names the plugin and its method."""

    @functools.wraps(method)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return method(*arguments, **keywords)
        except (SeawayError, MemoryError, Warning):
            raise
        except Exception as error:  # A plugin may raise anything. It is raised again, with a name.
            fault = None if namespace().traced else fault_of(error)
            if fault is None:
                raise
            raise fault from error

    return cast(F, call)


def traceable(method: F) -> F:
    """As `blaming`, and give the formulas JAX's namespace if JAX is tracing an argument or a parameter."""
    plain = blaming(method)

    @functools.wraps(method)
    def call(*arguments: Any, **keywords: Any) -> Any:
        if namespace().traced or not is_traced(*arguments, *keywords.values()):
            return plain(*arguments, **keywords)
        _warn_of_single_precision()
        try:
            with tracing():
                return method(*arguments, **keywords)
        except SeawayError:
            raise
        except Exception as error:
            if not (culprit(error) or type(error).__module__.startswith("jax")):
                raise
            raise Untraceable(culprit(error) or method.__qualname__) from error

    return cast(F, call)


def is_traced(*values: object) -> bool:
    """Whether JAX is tracing any of some values, or a parameter of a model among them."""
    return jax_is_imported() and any(
        holds_tracer(leaves(value) if isinstance(value, Parametric) else value) for value in values
    )


def _warn_of_single_precision() -> None:
    import jax

    if not jax.config.jax_enable_x64:
        text = (
            "JAX computes in 32 bits, which is too coarse for the tails of design values. "
            'Call jax.config.update("jax_enable_x64", True) first.'
        )
        announce([Notice(text, code="single-precision")])
