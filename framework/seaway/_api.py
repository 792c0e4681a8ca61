"""The functions of the top level, and the wiring of the interfaces to the layers above them."""

import os
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from seaway._moved import keep_old_modules
from seaway.interfaces.base import Spec, connect
from seaway.interfaces.contour_method import ContourMethod
from seaway.interfaces.copula import Copula
from seaway.interfaces.counter import CycleCounter
from seaway.interfaces.joint import JointModel
from seaway.interfaces.marginal import Marginal
from seaway.interfaces.spectrum import Spectrum
from seaway.interfaces.spreading import Spreading
from seaway.interfaces.transform import Transform
from seaway.reading.sources import read
from seaway.registry import describe, specs, storage
from seaway.registry.catalogue import catalogue
from seaway.values.display import connect_display
from seaway.values.errors import located

if TYPE_CHECKING:
    from seaway.results import Results

keep_old_modules()
connect(
    SimpleNamespace(
        build=specs.build,
        name_of=describe.name_of,
        spec_of=describe.unstructure,
        save=storage.save,
        read=read,
        available=lambda interface: catalogue().classes(interface),
    )
)


@connect_display
def _display() -> Any:
    import_module("seaway.display")
    return import_module("seaway.report.display")


def marginal(spec: Spec, /, **options: Any) -> Marginal:
    """Make the distribution of one variable.

    Args:
        spec: a name such as "weibull3", or a dict with that name under `use`. `seaway plugins marginal` lists
            the names.
        options: parameters and options. A parameter that is given stays fixed in `fit`.

    Returns:
        The marginal. Unless all its parameters were given, call `fit` before you use it.

    Examples:
        >>> import seaway
        >>> hs = seaway.marginal("weibull2", scale=2.0, shape=1.5)
        >>> print(f"{hs.isf(0.01):.2f} m")
        5.54 m
    """
    return specs.named(Marginal, spec, options)


def copula(spec: Spec, /, **options: Any) -> Copula:
    """Make a copula, which is the dependence between two variables apart from their marginals.

    Args:
        spec: a name such as "gumbel", or a dict with that name under `use`. `seaway plugins copula` lists the
            names.
        options: parameters and options. A parameter that is given stays fixed in `fit`.

    Returns:
        The copula. Unless all its parameters were given, call `fit` before you use it.

    Examples:
        >>> import seaway
        >>> seaway.copula("gumbel", theta=2.0).tau()
        0.5
    """
    return specs.named(Copula, spec, options)


def joint(spec: Spec, /, **options: Any) -> JointModel:
    """Make a joint model of sea states.

    Args:
        spec: the name of a model or a preset, such as "omae2020-hs-tz", or a dict with that name under `use`.
            `seaway plugins joint` lists the names.
        options: parameters and options. They replace those of a preset.

    Returns:
        The model. Unless all its parameters were given, call `fit` before you use it.

    Examples:
        >>> import seaway
        >>> seaway.joint("predictive-peaks", variables=["wind_speed", "hs"]).names
        ('wind_speed', 'hs')
    """
    return specs.named(JointModel, spec, options)


def contour(spec: Spec, /, **options: Any) -> ContourMethod:
    """Make a method that draws environmental contours.

    Args:
        spec: a name such as "iform", or a dict with that name under `use`. `seaway plugins contour` lists the
            names.
        options: the options of the method.

    Returns:
        The method. Its `compute` gives the contour of a joint model.

    Examples:
        >>> import seaway
        >>> hs = {"use": "weibull2", "scale": 2.0, "shape": 1.5}
        >>> tz = {"use": "lognormal", "mu": 1.8, "sigma": 0.2}
        >>> model = seaway.joint("nataf", marginals={"hs": hs, "tz": tz}, rho=0.7)
        >>> contour = seaway.contour("iform").compute(model, return_period=50, state_hours=3)
        >>> print("Hs {hs:.1f} m with Tz {tz:.1f} s".format(**contour.highest("hs")))
        Hs 10.4 m with Tz 11.1 s
    """
    return specs.named(ContourMethod, spec, options)


def counter(spec: Spec, /, **options: Any) -> CycleCounter:
    """Make a counter of load cycles.

    Args:
        spec: a name such as "rainflow", or a dict with that name under `use`. `seaway plugins counter` lists
            the names.
        options: the options of the counter.

    Returns:
        The counter. Its `count` gives the cycles of a load.

    Examples:
        >>> import seaway
        >>> seaway.counter("rainflow").count([-2, 1, -3, 5, -1, 3, -4, 4, -2])
        <Cycles: 4, largest range 9>
    """
    return specs.named(CycleCounter, spec, options)


def spectrum(spec: Spec, /, **options: Any) -> Spectrum:
    """Make a wave spectrum.

    Args:
        spec: a name such as "jonswap", or a dict with that name under `use`. `seaway plugins spectrum` lists
            the names.
        options: `hs` in m, `tp` in s, and the other parameters and options of the family.

    Returns:
        The one-sided spectrum, over frequencies in rad/s.

    Examples:
        >>> import seaway
        >>> sea = seaway.spectrum("jonswap", hs=4.0, tp=10.0, gamma=3.3)
        >>> print(f"Hm0 {sea.hm0:.1f} m, Tz {sea.tm02:.1f} s")
        Hm0 4.0 m, Tz 7.8 s
    """
    return specs.named(Spectrum, spec, options)


def spreading(spec: Spec, /, **options: Any) -> Spreading:
    """Make a directional spreading of waves.

    Args:
        spec: a name such as "cos-2s", or a dict with that name under `use`. `seaway plugins spreading` lists
            the names.
        options: the concentration `s`, and the other options of the spreading.

    Returns:
        The spreading, which is a density of the angle from the main direction.

    Examples:
        >>> import seaway
        >>> float(seaway.spreading("cos-2s", s=9).first_moment())
        0.9
    """
    return specs.named(Spreading, spec, options)


def transform(spec: Spec, /, **options: Any) -> Transform:
    """Make a transform between the elevation of a sea and a Gaussian process.

    Args:
        spec: a name such as "hermite", or a dict with that name under `use`. `seaway plugins transform` lists
            the names.
        options: parameters and options. A parameter that is given stays fixed in `fit`.

    Returns:
        The transform. `fit` or `for_spectrum` fills in the parameters that it lacks.
    """
    return specs.named(Transform, spec, options)


def load(path: str | os.PathLike[str]) -> Any:
    """Read a saved model, or the results of a study.

    Args:
        path: a file that `save` wrote, a `results.json`, or the folder that holds one.

    Returns:
        The model with the account of its fit, or the `Results`.

    Examples:
        >>> import seaway
        >>> seaway.marginal("rayleigh", scale=2.0).save("heights.json")
        >>> seaway.load("heights.json").params
        {'scale': 2.0}
    """
    file = Path(path).expanduser()
    file = file / "results.json" if file.is_dir() else file
    content = storage.read_json(file)
    with located(os.fspath(file)):
        if isinstance(content, dict) and "provenance" in content:
            return import_module("seaway.results").StoredResults(content, file.parent)
        return storage.model_of(content)


def run(
    study: str | os.PathLike[str] | Mapping[str, Any],
    /,
    *,
    out: str | os.PathLike[str] | None = None,
    report: bool = True,
    replace: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> "Results":
    """Run a study, as `seaway run` does.

    The notices of the study are issued as `SeawayWarning`. A script that starts workers must call this under
    `if __name__ == "__main__":`.

    Args:
        study: the path of a study file, or its tables as a dict.
        out: the folder to write the results and the report to. Without it, nothing is written.
        report: whether to write the report beside the results.
        replace: whether to replace other results in that folder. Otherwise they move to its folder `earlier`.
        workers: the number of processes that share the sites, resamples and alternatives.
        scheduler: the address of a Dask scheduler, whose cluster then does that work.

    Returns:
        The results, which hold the keys of `results.json`.

    Raises:
        SeawayError: if the study or its data are refused. An analysis that fails later gives a serious notice
            instead.
    """
    from seaway.results import new_results

    return new_results(study, out, report=report, replace=replace, workers=workers, scheduler=scheduler)
