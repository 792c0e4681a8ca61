"""The climate of a site, as a design basis states it: from the everyday sea to the highest wave."""

from typing import TYPE_CHECKING

from seaway.runtime.exports import on_first_use

if TYPE_CHECKING:
    from seaway.climate.associated import associated_periods
    from seaway.climate.calibration import Calibration, calibrate
    from seaway.climate.conditions import ExtremeConditions, extreme_conditions
    from seaway.climate.conversion import longer_sea_states, wind_at
    from seaway.climate.correction import Correction
    from seaway.climate.largest_waves import SingleWaves, single_waves
    from seaway.climate.lumping import Lumping, lumped_sea_states
    from seaway.climate.profiles import wind_profile
    from seaway.climate.tables import exceedance_table, rose, scatter_table, statistics
    from seaway.climate.turbine_cases import LoadCases, load_cases
    from seaway.climate.wind_by_height import WindLevels, wind_levels
    from seaway.climate.windows import Windows, weather_windows
    from seaway.values.wind import WindReference
else:
    __getattr__, __dir__ = on_first_use(__name__)

__all__ = [
    "Calibration",
    "Correction",
    "ExtremeConditions",
    "LoadCases",
    "Lumping",
    "SingleWaves",
    "WindLevels",
    "WindReference",
    "Windows",
    "associated_periods",
    "calibrate",
    "exceedance_table",
    "extreme_conditions",
    "load_cases",
    "longer_sea_states",
    "lumped_sea_states",
    "rose",
    "scatter_table",
    "single_waves",
    "statistics",
    "weather_windows",
    "wind_at",
    "wind_levels",
    "wind_profile",
]
