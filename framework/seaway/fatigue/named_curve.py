"""The S-N curves of standards, which users choose by name."""

import abc
from collections.abc import Mapping
from typing import Any, ClassVar, TypeAlias

import attrs

from seaway.fatigue.curve import SNCurve
from seaway.inference.fields import option
from seaway.interfaces.base import Plugin
from seaway.registry.specs import check_size, structure
from seaway.values.errors import SeawayError, quoted

_THINNEST = 1.0
"""In mm. A smaller number was surely meant as metres, and would switch the correction off."""
_THICKNESS_RULE = ("thickness_exponent", "reference_thickness")


@attrs.frozen
class NamedCurve(Plugin):
    """An S-N curve of a standard or a maker. An author writes `_curve`; the corrections are inherited."""

    thickness: float | None = option(None, "Of the plate, in mm; no correction if not given.", above=0)
    thickness_exponent: float | None = option(None, "In place of the standard's.", at_least=0, at_most=1)
    reference_thickness: float | None = option(None, "In mm, in place of the standard's.", above=0)
    scf: float | None = option(None, "The stress concentration factor.", above=0)
    design_factor: float | None = option(None, "The design fatigue factor: multiplies damage.", at_least=1)

    kind: ClassVar[str] = "sn-curve"

    @abc.abstractmethod
    def _curve(self) -> SNCurve:
        """The curve as it is published, with its `unit`, its `source` and any rule for thickness, in mm."""

    def _doubts(self) -> list[str]:
        """Warnings that a study with this curve should carry, such as how its constants were checked."""
        return []

    def __attrs_post_init__(self) -> None:
        for key in ("thickness", "reference_thickness"):
            value = getattr(self, key)
            if value is not None and value < _THINNEST:
                raise SeawayError(f"`{key}` is in mm, and {value:g} is too thin. Is it in metres?")
        self.curve()

    def curve(self) -> SNCurve:
        """The published curve with the corrections, as an `SNCurve`."""
        published = self._curve()
        keys = ("thickness", *_THICKNESS_RULE, "scf", "design_factor")
        given = {key: getattr(self, key) for key in keys if getattr(self, key) is not None}
        lacking = [f"`{key}`" for key in _THICKNESS_RULE if given.get(key, getattr(published, key)) is None]
        if self.thickness is not None and lacking:
            raise SeawayError(
                f"the curve {published.source or 'that you named'} comes without a full rule for thickness. "
                f"Give {' and '.join(lacking)} from your copy of the standard."
            )
        return attrs.evolve(published, **given) if given else published


CurveLike: TypeAlias = NamedCurve | SNCurve | str | Mapping[str, Any]
"""A curve, the name of one, or a table: with `use` for a named curve, or with the keys of `SNCurve`."""


def curve_doubts(*curves: NamedCurve | SNCurve | None) -> list[str]:
    """The warnings of those among some curves that are named, each once."""
    named = (curve for curve in curves if isinstance(curve, NamedCurve))
    return list(dict.fromkeys(text for curve in named for text in curve._doubts()))


def sn_curve(spec: CurveLike, /, **options: Any) -> SNCurve:
    """An S-N curve of a standard, by name.

    The built-in constants were checked against public implementations, and not against the standards' texts.
    Check the curve that you design to against your own copy.

    Args:
        spec: a name such as "dnv-d-air" or "en1993-71", a table, or a curve.
        options: its corrections, such as `thickness` in mm, `scf` and `design_factor`, and its own keys, such
            as `edition`.

    Returns:
        The curve. The built-in ones are for stress ranges in MPa.

    Examples:
        >>> from seaway import fatigue
        >>> print(fatigue.sn_curve("dnv-d-air", thickness=60).cycles_to_failure(100).round())
        862727.0
    """
    if isinstance(spec, SNCurve):
        return attrs.evolve(spec, **options) if options else spec
    if isinstance(spec, NamedCurve):
        return attrs.evolve(spec, **options).curve()
    if not isinstance(spec, str | Mapping):
        raise SeawayError(f"expected an SNCurve or the name of one, but got {quoted(spec)}.")
    table = {"use": spec, **options} if isinstance(spec, str) else {**spec, **options}
    check_size(table)
    return sn_curve(structure(table, NamedCurve | SNCurve, ""))
