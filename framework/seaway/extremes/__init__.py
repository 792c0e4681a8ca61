"""Choosing marginals, and extreme values: samples, return levels, seasons and companions."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.extremes.backtesting import Backtest, backtest
    from seaway.extremes.blocks import block_maxima
    from seaway.extremes.choice import GumbelTest, Ranked, gumbel_test, rank_marginals
    from seaway.extremes.companions import Companions, fit_companions
    from seaway.extremes.fitting import fit_maxima, fit_peaks
    from seaway.extremes.model import Extremes
    from seaway.extremes.observed import Empirical, empirical
    from seaway.extremes.pooling import Pooled
    from seaway.extremes.priors import TailPrior
    from seaway.extremes.regression import WIND_GUIDELINES, Regression, Relation, regress
    from seaway.extremes.returns import Returns
    from seaway.extremes.seasonal import Seasonal, fit_seasonal
    from seaway.extremes.storms import extremal_index, peaks
    from seaway.extremes.tail import Tail, fit_tail
    from seaway.extremes.thresholds import ThresholdScan, threshold_scan
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "WIND_GUIDELINES",
    "Backtest",
    "Companions",
    "Empirical",
    "Extremes",
    "GumbelTest",
    "Pooled",
    "Ranked",
    "Regression",
    "Relation",
    "Returns",
    "Seasonal",
    "Tail",
    "TailPrior",
    "ThresholdScan",
    "backtest",
    "block_maxima",
    "empirical",
    "extremal_index",
    "fit_companions",
    "fit_maxima",
    "fit_peaks",
    "fit_seasonal",
    "fit_tail",
    "gumbel_test",
    "peaks",
    "rank_marginals",
    "regress",
    "threshold_scan",
]
