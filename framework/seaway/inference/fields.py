"""How a class declares its parameters and options."""

import math
from typing import Any

import attrs
import numpy as np

from seaway.inference.domains import Domain
from seaway.inference.namespace import holds_tracer
from seaway.values.errors import SeawayError, quoted

DOC, DOMAIN, PARAMETER, UNIT, INLINE = "doc", "domain", "parameter", "unit", "inline"
REQUIRED: Any = attrs.NOTHING


def parameter(
    doc: str = "",
    *,
    above: float = -math.inf,
    below: float = math.inf,
    at_least: float = -math.inf,
    at_most: float = math.inf,
    unit: str = "",
) -> Any:
    """Declare a number that `fit` estimates unless it is given.

    A parameter that is annotated as a tuple is a vector, with the entries `name.1`, `name.2` and so on.
    `_guess`, `_mle` and `with_params` may give it whole, which sets its length. A joint model's `_fit` finds
    it whole in `self.free`.

    Args:
        doc: its meaning, which `seaway plugins` and the manual show.
        above, below: ends of its domain that are excluded.
        at_least, at_most: ends that are included.
        unit: its unit, in which `{x}` stands for that of the data: "{x}" for a scale, "ln({x})" for a
            log-mean.

    Returns:
        A field for an attrs class.
    """
    domain = Domain(above=above, below=below, at_least=at_least, at_most=at_most)
    metadata = {DOC: doc, DOMAIN: domain, PARAMETER: True, UNIT: unit}
    return attrs.field(default=None, kw_only=True, validator=_in_domain, metadata=metadata)


def option(
    default: Any = REQUIRED,
    doc: str = "",
    *,
    above: float = -math.inf,
    below: float = math.inf,
    at_least: float = -math.inf,
    at_most: float = math.inf,
    inline: bool = False,
) -> Any:
    """Declare a setting, or a part that is itself a plugin. The annotation says what users may give.

    Args:
        default: its value if it is not given. Without a default, it is required.
        doc: its meaning, which `seaway plugins`, the manual and a command's help show.
        above, below: ends of a number's range that are excluded.
        at_least, at_most: ends that are included.
        inline: whether the parameters of a part keep their own names. Otherwise they are named
            `option.parameter`.

    Returns:
        A field for an attrs class.
    """
    domain = Domain(above=above, below=below, at_least=at_least, at_most=at_most)
    metadata = {DOC: doc, DOMAIN: domain, INLINE: inline}
    if isinstance(default, dict):
        default = attrs.Factory(default.copy)
    bounded = domain != Domain()
    return attrs.field(
        default=default, kw_only=True, validator=_in_domain if bounded else None, metadata=metadata
    )


def internal(default: Any = None) -> Any:
    """Declare what the framework attaches to a fitted value: no part of its spec, nor of equality."""
    return attrs.field(default=default, init=False, eq=False, repr=False)


def _in_domain(_: object, field: "attrs.Attribute[Any]", value: object) -> None:
    domain = field.metadata[DOMAIN]
    for item in value if isinstance(value, tuple) else (value,):
        if item is None or isinstance(item, str) or holds_tracer(item):
            continue
        if not np.all(domain.contains(item)):
            raise SeawayError(f"{field.name} must be {domain}, not {quoted(item)}.")
