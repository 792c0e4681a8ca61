"""One small value of each public type, and numbers that it answers with.

Run under a release, this freezes their pickles: `python tests/promise/pickled.py FILE.zip`. It calls only
what the first release had.
"""

import contextlib
import json
import pickle
import pkgutil
import shutil
import sys
import tempfile
import warnings
import zipfile
from importlib import import_module
from pathlib import Path

import attrs
import numpy as np

import seaway
from seaway import comparison, extremes, fatigue, plugin, response, waves

STATES = {"hs": [4.0, 7.0], "tz": [6.0, 9.0]}
MEDIAN = {"hs": {"marginal": {"scale": 0.8, "shape": 1.2, "power": 2.5}}}
MEDIAN["tz"] = {"depends": {"mu": {"a": 3.6, "b": 6.0}, "sigma": {"a": 0.02, "b": 0.14, "c": 0.3}}}


def curve():
    return fatigue.SNCurve(measure="range", slope=3, log10_a=12.164, second_slope=5, knee_cycles=1e7)


def sea_values():
    record = seaway.read("record.csv")
    short = record.take(slice(300))
    model = seaway.joint("omae2020-hs-tz", variables=MEDIAN)
    yield "record", short
    yield "marginal", seaway.marginal("weibull2").fit(short["hs"])
    yield "copula", seaway.copula("gumbel").fit(short["hs"].argsort().argsort() / 301 + 0.002, _ranks(short))
    yield "joint", seaway.joint("bivariate-lognormal").fit(record)
    yield "prepared", seaway.joint("prepared", model="bivariate-lognormal", steps=["break-ties"]).fit(short)
    yield "projected", seaway.joint("projected-peaks").fit(record)
    yield "contour", seaway.contour("iform").compute(model, return_period=20, state_hours=3)
    yield "contour-method", seaway.contour("isorm")
    yield "read-contour", seaway.read_contour("contour.csv", return_period=50)
    yield "kernel-density", seaway.kernel_density(short["hs"], short["tz"])
    yield "peaks", extremes.peaks(record, "hs", threshold=3.0)
    yield "fitted-peaks", (peaks := extremes.fit_peaks(record, "hs"))
    yield "return-levels", peaks.return_levels([1, 10])
    yield "empirical", extremes.empirical(short["hs"])
    yield "empirical-copula", comparison.empirical_copula(short["hs"], short["tz"])
    keys = {"methods": ["iform"], "return_periods": [1], "resamples": 20, "seed": 1}
    yield "uncertainty", comparison.bootstrap("bivariate-lognormal", record, **keys)
    tables = {"models": {"one": "bivariate-lognormal"}, "contours": {"return_periods": [1]}}
    seaway.run({"format": 1, "data": {"path": "record.csv"}, **tables}, out="small", report=False)
    (stored := seaway.load("small"))._folder = Path("small")
    stored._content["provenance"] = {}  # Both would name a folder of this machine.
    assert stored.models
    yield "stored-results", stored
    yield "operator", seaway.read_response("operator.csv")
    yield "linear", (linear := response.linear("operator.csv", spectrum="jonswap"))
    yield "short-term", linear.short_term(STATES)
    yield "long-term", response.long_term(linear, model, return_periods=[20], state_hours=3)
    yield "long-term-fatigue", response.long_term_fatigue(linear, short, curve=curve())


def _ranks(record):
    return record["tz"].argsort().argsort() / 301 + 0.002


def signal_values():
    signal = seaway.read_signal("signal.csv")
    load = 20 * signal["elevation"][:400]
    yield "signal", signal
    yield "cycles", (cycles := seaway.counter("rainflow").count(load))
    (stream := seaway.counter("rainflow").stream()).feed(load)
    yield "stream", stream
    yield "turning-points", fatigue.turning_points(load)
    yield "crossings", fatigue.level_crossings(load)
    yield "matrix", fatigue.cycle_matrix(cycles, levels=16)
    yield "curve", curve()
    yield "life", curve().life(cycles, duration=200)
    yield "sn-fit", fatigue.fit_sn_curve([100, 100, 200, 200], [2.4e6, 1.7e6, 2.1e5, 3e5], measure="range")
    yield "markov", fatigue.MarkovLoad.gaussian(np.linspace(-1, 1, 11), centre=(-0.2, 0.2), width=0.3)
    yield "spectrum", (spectrum := seaway.spectrum("jonswap", hs=5, tp=10, cutoff=2.0))
    yield "characteristics", spectrum.characteristics()
    yield "directional", waves.DirectionalSpectrum(spectrum, "cos-2s", direction=270)
    yield "transform", seaway.transform("hermite").for_spectrum(spectrum)
    yield "elevation", (elevation := waves.elevation(signal["elevation"][:1200], rate=2))
    yield "measured-spectrum", elevation.spectrum()
    yield "waves", elevation.waves("downcrossing")
    yield "approximations", waves.Approximations(spectrum)
    yield "exact-density", waves.crest_period_density(spectrum, [3, 5], tolerance=0.1, seed=1)
    yield "spectral-cycles", fatigue.spectral_cycles(spectrum, levels=16, tolerance=0.3, seed=1)


QUESTIONS = {
    "record": lambda record: [record.observed_years, *record.select(["hs"]).take(slice(3))["hs"]],
    "marginal": lambda model: model.ppf([0.1, 0.999]),
    "copula": lambda model: model.cdf([0.3, 0.9], [0.6, 0.8]),
    "joint": lambda model: seaway.contour("iform").compute(model, return_period=1).highest("hs")["hs"],
    "prepared": lambda model: model.logpdf([[2.0, 7.0]]),
    "projected": lambda model: (
        seaway.contour("direct-iform").compute(model, return_period=1).highest("hs")["hs"]
    ),
    "contour": lambda contour: [*contour.highest("hs").values(), *contour.contains([[2, 7], [20, 7]])],
    "read-contour": lambda contour: contour.contains([[2, 7], [20, 7]]),
    "kernel-density": lambda estimate: estimate.pdf(1.0, 5.0),
    "fitted-peaks": lambda model: model.return_levels([1, 10]).level,
    "return-levels": lambda levels: levels.level,
    "empirical": lambda observed: observed.cdf(1.0),
    "uncertainty": lambda found: found.bands[0].highest["hs"]["hs"].upper,
    "stored-results": lambda results: [contour.highest("hs")["hs"] for contour in results.contours],
    "linear": lambda linear: [*linear.gain([0.6, 1.0]), *linear.short_term(STATES).damage(curve(), hours=1)],
    "short-term": lambda sea: sea.damage(curve(), hours=1),
    "long-term": lambda found: found[20].level,
    "long-term-fatigue": lambda found: [found.damage, found.life.predicted],
    "signal": lambda signal: signal["elevation"][:3],
    "cycles": lambda cycles: cycles.equivalent_range(4, cycles=100),
    "stream": lambda stream: stream.finish().ranges,
    "turning-points": lambda points: points.irregularity(),
    "crossings": lambda crossings: crossings.at(0.0),
    "matrix": lambda matrix: curve().damage(matrix),
    "curve": lambda curve: curve.damage(seaway.Cycles.from_ranges([40, 80], counts=[1e6, 1e4])),
    "life": lambda life: life.predicted,
    "sn-fit": lambda fit: fit.curve.lowered(2).log10_a,
    "markov": lambda model: curve().damage(model.rainflow_matrix()),
    "spectrum": lambda spectrum: spectrum.moment(2),
    "characteristics": lambda found: found.tm02,
    "directional": lambda sea: sea.density(0.6, 260),
    "transform": lambda transform: transform.from_gaussian(3.0),
    "elevation": lambda elevation: elevation.spectrum().moment(0),
    "measured-spectrum": lambda spectrum: spectrum.confidence_limits([0.6, 0.7]),
    "waves": lambda found: found.mean_of_highest(1 / 3),
    "approximations": lambda theory: theory.rayleigh_exceedance(3.0, of="crest"),
    "exact-density": lambda found: found.density,
    "spectral-cycles": lambda found: [found.damage_rate(curve()), found.damage_error(curve())],
}


def answers(name, value):
    """Empty for a value that only holds data."""
    return np.ravel(QUESTIONS[name](value)).astype(float).tolist() if name in QUESTIONS else []


def public_fields():
    """The fields of each public attrs class, by its public name."""
    kinds = [f"seaway.plugin.{module.name}" for module in pkgutil.iter_modules(plugin.__path__)]
    modules = [seaway, comparison, extremes, fatigue, plugin, response, waves, *map(import_module, kinds)]
    named = {
        f"{module.__name__}:{name}": getattr(module, name) for module in modules for name in module.__all__
    }
    classes = {name: cls for name, cls in named.items() if isinstance(cls, type) and attrs.has(cls)}
    return {name: list(attrs.fields_dict(cls)) for name, cls in classes.items()}


def freeze(path):
    with (
        zipfile.ZipFile(path, "x", zipfile.ZIP_LZMA) as archive,
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(shutil.copytree(Path(__file__).parent / "format-1", Path(folder) / "inputs")),
    ):
        for name, value in (*sea_values(), *signal_values()):
            stored = pickle.dumps(value)
            archive.writestr(f"{name}.pickle", stored)
            archive.writestr(f"{name}.json", json.dumps(answers(name, pickle.loads(stored))))
        archive.writestr("fields", json.dumps(public_fields()))


if __name__ == "__main__":
    warnings.simplefilter("ignore", seaway.SeawayWarning)
    freeze(sys.argv[1])
