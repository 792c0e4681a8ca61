"""A warning that a program can act on without reading its words."""

from collections.abc import Iterable
from typing import Any, Self

GENERAL = "general"
"""The code of a warning that was given as plain text."""
_MOST_SUBJECTS = 4


class Notice(str):
    """The text of a warning, with a code and a seriousness. It can stand wherever a text does.

    Attributes:
        code: what kind of warning it is, such as "thin-season". Codes stay, while wording may change.
        serious: whether a design value may be wrong because of it.
        subjects: the files, models or contours that it is about. The text starts with them.
        message: the text without the subjects.
    """

    code: str
    serious: bool
    subjects: tuple[str, ...]
    message: str

    def __new__(
        cls, message: str, code: str = GENERAL, serious: bool = False, subjects: Iterable[str] = ()
    ) -> Self:
        subjects = tuple(subjects)
        notice = super().__new__(cls, f"{_listed(subjects)}: {message}" if subjects else message)
        vars(notice).update(message=str(message), code=code, serious=bool(serious), subjects=subjects)
        return notice

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a notice cannot be changed")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.message, self.code, self.serious, self.subjects)

    @classmethod
    def of(cls, text: str) -> "Notice":
        """A notice as it is, or a plain text as a general notice that is not serious.

        Args:
            text: any warning.

        Returns:
            The notice.
        """
        return text if isinstance(text, Notice) else cls(text)

    def about(self, subject: str) -> "Notice":
        """The same with a file, a model or a contour named in front. An f-string would lose the code.

        Args:
            subject: its name.

        Returns:
            A new notice with the same code.
        """
        if not subject:
            return self
        whole = f"{subject}: {_listed(self.subjects)}" if self.subjects else subject
        return Notice(self.message, self.code, self.serious, [whole])

    def as_serious(self) -> "Notice":
        """The same, marked as serious."""
        return Notice(self.message, self.code, True, self.subjects)

    def as_dict(self) -> dict[str, Any]:
        """As results hold it. `from_dict` is the way back."""
        return {"code": self.code, "text": str(self), "serious": self.serious}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Notice":
        """The notice that `as_dict` gave.

        Args:
            stored: a dict of `code`, `text` and `serious`.

        Returns:
            The notice.
        """
        return cls(stored["text"], stored["code"], stored["serious"])


def about(subject: str, texts: Iterable[str]) -> tuple[Notice, ...]:
    """Warnings with a subject in front of each, and with the codes that they have."""
    return tuple(Notice.of(text).about(subject) for text in texts)


def merged(texts: Iterable[str]) -> tuple[Notice, ...]:
    """Each warning once, with all the subjects that it was given about. The serious ones come first."""
    groups: dict[tuple[str, str], list[Notice]] = {}
    for notice in map(Notice.of, texts):
        groups.setdefault((notice.code, notice.message), []).append(notice)
    notices = []
    for (code, message), group in groups.items():
        subjects = dict.fromkeys(subject for notice in group for subject in notice.subjects)
        notices.append(Notice(message, code, any(notice.serious for notice in group), subjects))
    return tuple(sorted(notices, key=lambda notice: not notice.serious))


def _listed(subjects: tuple[str, ...]) -> str:
    if len(subjects) <= _MOST_SUBJECTS:
        return "; ".join(subjects)
    shown = _MOST_SUBJECTS - 1
    return f"{'; '.join(subjects[:shown])} and {len(subjects) - shown:,} more"
