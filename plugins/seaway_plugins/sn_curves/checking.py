"""What a study says of how the standards' constants were checked."""

from seaway.plugin import Notice

UNCHECKED = Notice(
    "The constants of the S-N curve were checked against public implementations, and not against the "
    "standard's text. Check the curve against your own copy before you design to it.",
    "unchecked-curve",
)
