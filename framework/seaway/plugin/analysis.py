"""What an author of analyses may use."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.interfaces.analysis import Analysis, Command, Context
    from seaway.interfaces.findings import DesignValue, File, Findings
    from seaway.report.blocks import Figure, Section, Table
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = ["Analysis", "Command", "Context", "DesignValue", "Figure", "File", "Findings", "Section", "Table"]
