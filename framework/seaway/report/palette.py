"""The one look of all figures."""

from typing import Any

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
"""Okabe and Ito's, which colour-blind readers can tell apart."""
DASHES = ("-", (0, (4, 1.6)), "-.", (0, (1, 1)), (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)), "-")
MARKERS = ("o", "D", "s", "^", "v", "P", "o")
"""With `DASHES`, one for each colour: they tell the series apart in grey print."""
SHADES = ("#c6dbef", "#6baed6", "#2171b5", "#08234d")
"""For classes that have an order, from light to dark."""
DATA_COLOUR = "#909aa3"

STYLE: dict[str, Any] = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": "#4d5b66",
    "axes.prop_cycle": f"cycler('color', {[colour[1:] for colour in COLOURS]})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "font.size": 10,
    "grid.color": "#e6e9ec",
    "legend.edgecolor": "#e6e9ec",
    "legend.fancybox": False,
    "legend.fontsize": 9,
    "legend.framealpha": 0.9,
    "legend.handlelength": 2.6,
    "legend.title_fontsize": 9,
    "svg.fonttype": "none",
    "svg.hashsalt": "seaway",
    "text.parse_math": False,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
}
