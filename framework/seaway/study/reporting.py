"""The `[report]` table of a study."""

import attrs

from seaway.inference.fields import option


@attrs.frozen
class Reporting:
    """Whose the report is, and in which forms it is written beside report.html."""

    project: str = option("", "The name of the project, for the title block.")
    author: str = option("", "Who prepared the report, for the title block.")
    revision: str = option("", 'The revision in the title block, such as "B" or "2, for approval".')
    pdf: bool | None = option(None, "Whether to write report.pdf. A design basis does by default.")
    workbook: bool | None = option(None, "Whether to write results.xlsx. A design basis does by default.")
    figures: bool | None = option(None, "Whether to write figures as SVG. A design basis does by default.")
