"""Values that still open from a pickle after their class has gained fields."""

from typing import TYPE_CHECKING, Any

import attrs


class Lasting:
    """A field that an older pickle lacks has its default, so a new field's default is the old behaviour.

    attrs gives every class a `__setstate__` of its own, which a base class cannot extend. The field is
    therefore filled when it is first missed, which also serves the subclasses of third parties.
    """

    __slots__ = ()

    if not TYPE_CHECKING:  # A type checker would accept any attribute.

        def __getattr__(self, name: str) -> Any:
            field = attrs.fields_dict(type(self)).get(name) if attrs.has(type(self)) else None
            if field is not None and field.default is not attrs.NOTHING:
                object.__setattr__(self, name, _default(field, self))
            return object.__getattribute__(self, name)


def _default(field: Any, owner: object) -> Any:
    value = field.default
    if hasattr(value, "takes_self"):
        value = value.factory(owner) if value.takes_self else value.factory()
    return field.converter(value) if callable(field.converter) else value
