"""Direction, season and trend: distributions and storms that depend on covariates."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.covariates.contours import SubsetContours, contours_by_season, contours_by_sector
    from seaway.covariates.design_rules import DesignSet
    from seaway.covariates.excesses import VaryingTail, fit_excesses
    from seaway.covariates.storms import VaryingStorms, fit_storms
    from seaway.covariates.subsets import Subsets, by_season, by_sector
    from seaway.covariates.trend import TrendTest, levels_in, trend_tests
    from seaway.covariates.varying import Varying, fit_varying
    from seaway.values.circular import circular_correlation, circular_mean, unwrapped
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "DesignSet",
    "SubsetContours",
    "Subsets",
    "TrendTest",
    "Varying",
    "VaryingStorms",
    "VaryingTail",
    "by_season",
    "by_sector",
    "circular_correlation",
    "circular_mean",
    "contours_by_season",
    "contours_by_sector",
    "fit_excesses",
    "fit_storms",
    "fit_varying",
    "levels_in",
    "trend_tests",
    "unwrapped",
]
