"""S-N curves, and damage by Palmgren and Miner's rule."""

import math
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import ArrayLike

from seaway.fatigue.crossings import Crossings
from seaway.fatigue.life import FatigueLife
from seaway.fatigue.matrix import CycleMatrix, check_count
from seaway.inference.fields import option
from seaway.interfaces.base import name_of
from seaway.interfaces.mean_stress import MeanStress
from seaway.registry.specs import annotations, build, expand, structure
from seaway.values.arrays import Floats, as_floats, as_number
from seaway.values.cycles import CycleCount, Measure, per_range
from seaway.values.display import Plotted
from seaway.values.errors import SeawayError, located, quoted

_NO_RULE = "none"
_KEYS_OF_RULES = {"strength": "strength", "walker_exponent": "exponent"}
"""The keys of a curve that it hands on to a mean-stress rule that is only named, and what they are there."""


@attrs.frozen
class SNCurve(Plotted):
    """An S-N curve $N = a / S^m$, where $S$ is the range or the amplitude of the stress.

    Give the slope $m$, and either `log10_a` or a `point`. The methods take the nominal stress in the curve's
    unit, and correct it before they choose between the two lines. WAFO's beta is $m$, and its epsilon is
    $1 / a$, for amplitudes.

    `mean_stress` is "goodman", "soderberg" or "gerber" with a `strength`, "walker" with a `walker_exponent`,
    "smith-watson-topper", or a table with `use`. The rules with a strength give no credit for compression.
    Under the others, a cycle wholly in compression does no damage. The endurance limit applies after that
    correction.

    Examples:
        >>> import seaway
        >>> curve = seaway.fatigue.SNCurve(measure="range", slope=3, point=(100, 2e6))
        >>> cycles = seaway.Cycles.from_ranges([50, 100], counts=[4e6, 5e5])
        >>> round(curve.damage(cycles), 3)
        0.5
    """

    measure: Measure = option(doc="Say whether the curve's stress is a 'range' or an 'amplitude'.")
    slope: float = option(doc="The exponent m of N = a / S^m.", above=0, at_most=100)
    log10_a: float | None = option(None, "log10 of a.", above=-1e4, below=1e4)
    point: tuple[float, float] | None = option(None, "A stress and its cycles, on the first line.")
    second_slope: float | None = option(None, "The exponent beyond the knee.", above=0, at_most=100)
    knee_cycles: float | None = option(None, "The cycles at which the two lines meet.", above=0)
    endurance_limit: float = option(0.0, "The stress up to which a cycle does no damage.", at_least=0)
    mean_stress: str | MeanStress = option(
        _NO_RULE, "The rule that turns a cycle into one with a mean of zero, for which the curve then holds."
    )
    strength: float | None = option(None, "Ultimate for Goodman and Gerber, yield for Soderberg.", above=0)
    walker_exponent: float | None = option(None, "Of the amplitude in Walker's rule.", above=0, at_most=1)
    log10_scatter: float = option(0.0, "The standard deviation of log10 N.", at_least=0, at_most=5)
    scf: float | None = option(None, "The stress concentration factor.", above=0)
    thickness: float | None = option(None, "Of the plate, in the unit of the reference thickness.", above=0)
    reference_thickness: float | None = option(None, "Up to which thickness has no effect.", above=0)
    thickness_exponent: float | None = option(None, "k in (thickness / reference)^k.", at_least=0, at_most=1)
    design_factor: float | None = option(None, "The design fatigue factor: multiplies damage.", at_least=1)
    unit: str | None = option(None, "Of the stress. A load in another unit then needs a scale.")
    source: str | None = option(None, "Where the curve comes from, for the report.")

    def __attrs_post_init__(self) -> None:
        for field in attrs.fields(SNCurve):
            name = field.name
            if getattr(self, name) is not field.default:
                object.__setattr__(
                    self, name, structure(getattr(self, name), annotations(SNCurve)[name], name)
                )
        if (self.log10_a is None) == (self.point is None):
            raise SeawayError("an S-N curve needs either `log10_a` or a `point`, a stress and its cycles.")
        if self.point and min(self.point) <= 0:
            raise SeawayError(f"the stress and the cycles of `point` must be above 0, not {self.point}.")
        if (self.second_slope is None) != (self.knee_cycles is None):
            raise SeawayError("a curve with two slopes needs both `second_slope` and `knee_cycles`.")
        if self.point and self.knee_cycles and self.point[1] > self.knee_cycles:
            raise SeawayError("`point` lies beyond the knee. Give one on the first line.")
        if self.thickness and None in (self.reference_thickness, self.thickness_exponent):
            raise SeawayError("a `thickness` needs the `reference_thickness` and the `thickness_exponent`.")
        self._rule  # noqa: B018  A rule that cannot be built is refused now, not at the first cycle.

    def cycles_to_failure(self, stress: ArrayLike, *, mean: ArrayLike = 0.0) -> Floats:
        """The number of cycles that the detail survives, with all corrections.

        Args:
            stress: nominal ranges or amplitudes, as the curve's `measure` says, in its unit.
            mean: the mean stress of each, which counts only under a `mean_stress` rule.

        Returns:
            The cycles for each stress. They are infinite up to the endurance limit.
        """
        stress, mean = as_floats(stress, "the stress"), as_floats(mean, "the mean")
        if (stress < 0).any():
            raise SeawayError(f"a stress {self.measure} cannot be negative.")
        with np.errstate(divide="ignore", over="ignore"):
            return (1 / self._per_cycle(stress, mean))[()]

    def stress_at(self, cycles: ArrayLike) -> Floats:
        """The stress at which the detail fails after some cycles, at a mean of zero.

        Args:
            cycles: one or more numbers of cycles.

        Returns:
            The nominal range or amplitude for each, in the curve's unit.
        """
        cycles = as_floats(cycles, "cycles")
        if (cycles <= 0).any():
            raise SeawayError("cycles to failure must be above 0.")
        logarithm = np.log10(cycles * (self.design_factor or 1))
        exponent = (self.intercept - logarithm) / self.slope
        if self.knee_cycles and self.second_slope:
            beyond = logarithm - math.log10(self.knee_cycles)
            exponent = np.where(beyond > 0, self._log10_knee - beyond / self.second_slope, exponent)
        return (np.maximum(10**exponent, self.endurance_limit) / self.stress_factor)[()]

    def damage(self, cycles: CycleCount) -> float:
        """The damage by Palmgren and Miner's rule.

        Args:
            cycles: counted cycles or a cycle matrix, in the curve's unit.

        Returns:
            The sum of each count over its cycles to failure, times any design factor. The limit is 1.
        """
        return float(self.damages(cycles).sum())

    def damages(self, cycles: CycleCount) -> Floats:
        """The terms that `damage` adds up.

        Args:
            cycles: counted cycles or a cycle matrix, in the curve's unit.

        Returns:
            The damage of each cycle, or of each cell of the matrix.
        """
        check_count(cycles)
        stress = np.where(cycles.counts > 0, cycles.ranges, 0) * per_range(self.measure)
        damages = cycles.counts * self._per_cycle(stress, cycles.means)
        if np.isinf(damages).any():
            raise SeawayError("the damage is too large to compute. Are the load and the curve in one unit?")
        return damages

    def damage_matrix(self, matrix: CycleMatrix) -> CycleMatrix:
        """Show which cycles do the damage.

        Args:
            matrix: a cycle matrix, in the curve's unit.

        Returns:
            A matrix on the same levels, with the damage of each cell as its count.
        """
        if not isinstance(matrix, CycleMatrix):
            raise SeawayError(f"expected a cycle matrix, but got {quoted(matrix)}. Use cycle_matrix first.")
        return attrs.evolve(matrix, counts=self.damages(matrix))

    def damage_bound(self, crossings: Crossings) -> float:
        """The most damage that any load with the given level crossings can do.

        The bound needs a damage that is convex in the range. It therefore takes the more damaging of the
        curve's lines at every stress, and no endurance limit.

        Args:
            crossings: from `level_crossings`, in the curve's unit.

        Returns:
            The upper bound of the damage.

        Raises:
            SeawayError: if the curve has a mean-stress rule, or a slope below 1.
        """
        if not isinstance(crossings, Crossings):
            raise SeawayError(f"expected crossings, but got {quoted(crossings)}. Use level_crossings first.")
        if not self.has_bound:
            raise SeawayError("crossings bound the damage only for slopes of 1 or more, without mean_stress.")
        convex = attrs.evolve(self, endurance_limit=0.0)
        if self.second_slope and self.second_slope > self.slope:
            convex = attrs.evolve(convex, second_slope=None, knee_cycles=None)
        return convex.damage(crossings.cycles())

    def life(self, cycles: CycleCount, *, duration: float, damage_variance: float = 0.0) -> FatigueLife:
        """The life under a load that goes on as it was counted.

        Args:
            cycles: counted cycles or a cycle matrix, in the curve's unit.
            duration: the time in which they occurred, in any unit.
            damage_variance: the variance of the damage per unit of that time, if the load varies.

        Returns:
            The distribution of the life, in the unit of `duration`.
        """
        rate = self.damage(cycles) / as_number(duration, "duration", above=0)
        return FatigueLife(
            damage_rate=rate, log10_scatter=self.log10_scatter, damage_variance=damage_variance
        )

    def lowered(self, deviations: float = 2.0) -> "SNCurve":
        r"""Make a design curve from a median curve that has a `log10_scatter`.

        Args:
            deviations: by how many standard deviations to lower $\log_{10} N$.

        Returns:
            The lower curve, without scatter.
        """
        if not self.log10_scatter:
            raise SeawayError("the curve has no `log10_scatter` to be lowered by.")
        shift = as_number(deviations, "deviations") * self.log10_scatter
        knee = self.knee_cycles and self.knee_cycles / 10**shift
        return attrs.evolve(
            self, log10_a=self.intercept - shift, point=None, knee_cycles=knee, log10_scatter=0
        )

    @property
    def intercept(self) -> float:
        """log10 a of the first line, however the line was given."""
        if self.point:
            return math.log10(self.point[1]) + self.slope * math.log10(self.point[0])
        assert self.log10_a is not None
        return self.log10_a

    @property
    def stress_factor(self) -> float:
        """What concentration and thickness multiply the nominal stress by."""
        return (self.scf or 1.0) * self._size_effect

    @property
    def has_bound(self) -> bool:
        """Whether `damage_bound` applies."""
        return self._rule is None and min(self.slope, self.second_slope or 1) >= 1

    @property
    def _size_effect(self) -> float:
        if not (self.thickness and self.reference_thickness and self.thickness_exponent):
            return 1.0
        return max(self.thickness / self.reference_thickness, 1.0) ** self.thickness_exponent

    @property
    def _log10_knee(self) -> float:
        assert self.knee_cycles
        return (self.intercept - math.log10(self.knee_cycles)) / self.slope

    @cached_property
    def _rule(self) -> MeanStress | None:
        """A rule that is only named takes its options from the curve's own keys."""
        rule, takes = self.mean_stress, {}
        if isinstance(rule, str) and rule != _NO_RULE:
            takes = attrs.fields_dict(expand(MeanStress.kind, rule, "mean_stress")[0])
        options = {}
        for key, name in _KEYS_OF_RULES.items():
            if getattr(self, key) is not None and name not in takes:
                raise SeawayError(f"mean_stress = {rule_name(self)!r} does not use `{key}`.")
            if getattr(self, key) is not None:
                options[name] = getattr(self, key)
            elif name in takes and takes[name].default is attrs.NOTHING:
                raise SeawayError(f"mean_stress = {rule!r} needs `{key}`.")
        if isinstance(rule, MeanStress):
            return rule
        with located("mean_stress"):
            return None if rule == _NO_RULE else build(MeanStress, {"use": rule, **options})

    def _per_cycle(self, stress: Floats, mean: Floats) -> Floats:
        """1 / N, through logarithms: in pascals, a and S^slope alone may overflow."""
        stress = self._corrected(stress, mean)
        with np.errstate(divide="ignore", over="ignore"):
            logarithm = np.log10(stress)
            exponent = self.slope * logarithm - self.intercept
            if self.knee_cycles and self.second_slope:
                below = logarithm - self._log10_knee
                exponent = np.where(
                    below < 0, self.second_slope * below - math.log10(self.knee_cycles), exponent
                )
            return np.where(stress <= self.endurance_limit, 0.0, 10**exponent * (self.design_factor or 1))

    def _corrected(self, stress: Floats, mean: Floats) -> Floats:
        """Concentration raises the mean too. Thickness lowers the strength, and so leaves the mean alone."""
        if self._rule is None:
            return stress * self.stress_factor
        concentration, per_amplitude = self.scf or 1.0, 2 * per_range(self.measure)
        amplitude = self._rule.at_zero_mean(stress * concentration / per_amplitude, mean * concentration)
        return amplitude * per_amplitude * self._size_effect


def rule_name(curve: SNCurve) -> str:
    """The name of a curve's mean-stress rule, or "none"."""
    return curve.mean_stress if isinstance(curve.mean_stress, str) else name_of(curve.mean_stress)


def has_rule(curve: SNCurve) -> bool:
    """Whether the damage depends on the mean of a cycle."""
    return curve.mean_stress != _NO_RULE


def curve_line(curve: SNCurve) -> str:
    """An S-N curve in one sentence."""
    title = f"S-N curve {curve.source}," if curve.source else "S-N curve"
    unit = f" ({curve.unit})" if curve.unit else ""
    parts = [f"{title} in {curve.measure}{unit}: log10 N = {curve.intercept:.6g} - {curve.slope:.5g} log10 S"]
    if curve.knee_cycles:
        parts.append(f"slope {curve.second_slope:g} beyond {curve.knee_cycles:.3g} cycles")
    if curve.endurance_limit:
        parts.append(f"no damage up to S = {curve.endurance_limit:.4g}")
    if has_rule(curve):
        parts.append(f"mean stress by {rule_name(curve).title()}")
    if curve.scf:
        parts.append(f"stress concentration factor {curve.scf:g}")
    if curve.thickness:
        parts.append(f"a thickness of {curve.thickness:g} multiplies the stress by {curve._size_effect:.4g}")
    if curve.design_factor:
        parts.append(f"damage and life include the design factor of {curve.design_factor:g}")
    if curve.log10_scatter:
        parts.append(f"standard deviation of log10 N {curve.log10_scatter:.3g}")
    return "; ".join(parts) + "."
