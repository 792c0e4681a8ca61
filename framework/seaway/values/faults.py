"""What a check finds in a record or a signal."""

import attrs

from seaway.values.arrays import Indices
from seaway.values.errors import counted
from seaway.values.notices import Notice


@attrs.frozen(eq=False, kw_only=True)
class Fault:
    """Rows that are faulty or doubtful. A check makes one with `Trace.fault`.

    Attributes:
        code: the kind of fault, such as "spike".
        variables: the variables or channels that it concerns; it was found in the first.
        rows: its positions in the record or signal, rising; none if it concerns the whole.
        text: what was found, and where, in whole sentences.
        certain: the values are no sea states at all, and are to be left out of a record.
        left_out: whether screening did leave them out.
    """

    code: str
    variables: tuple[str, ...]
    rows: Indices
    text: str
    certain: bool = False
    left_out: bool = False

    def notice(self, effect: str = "", *, serious: bool = True) -> Notice:
        """Say what was found, what was done, and how to undo that.

        Args:
            effect: a sentence on the difference that leaving the rows out makes.
            serious: whether a design value may be wrong because of the fault.

        Returns:
            The notice, with the fault's code.
        """
        if not self.left_out:
            return Notice(self.text, self.code, serious)
        rows = counted(len(self.rows), "row")
        *others, last = self.variables
        names = f"{', '.join(others)} and {last}" if others else last
        sentences = [
            self.text,
            f"Left out {rows} of {names}, which you can keep with --keep {self.code}, or with "
            f'keep = ["{self.code}"] in [screening].',
            effect,
        ]
        return Notice(" ".join(filter(None, sentences)), self.code, serious)
