"""The main job beside virocon: the model of table A.5 on dataset A, and its four 20-year contours.

Each side keeps its default resolution. Run as a script, this is virocon's whole process.
"""

import json
import os
import sys
import tempfile

import numpy as np
from harness import Row, process, timed

PERIOD = 20
METHODS = {
    "iform": ("IFORMContour", 0.002),
    "isorm": ("ISORMContour", 0.002),
    "highest-density": ("HighestDensityContour", 0.02),  # virocon's grid is coarse.
    "direct-sampling": ("DirectSamplingContour", 0.04),  # virocon has 100 draws beyond each tangent.
}


def peer_model(path):
    import virocon

    descriptions, fitting, _ = virocon.get_OMAE2020_Hs_Tz()
    model = virocon.GlobalHierarchicalModel(descriptions)
    model.fit(virocon.read_ec_benchmark_dataset(path), fitting)
    return model


def peer_maxima(model, method):
    import virocon

    np.random.seed(0)  # noqa: NPY002, since virocon draws from NumPy's global generator
    contour = getattr(virocon, METHODS[method][0])(model, virocon.calculate_alpha(1, PERIOD))
    return np.max(contour.coordinates, axis=0).tolist()


def measure(data):
    from accuracy_default import default_contours

    import seaway

    path = data / "benchmark/A.txt"
    yield from whole_process(path)
    ours, theirs = seaway.joint("omae2020-hs-tz").fit(path), peer_model(path)
    for method in ("highest-density", "direct-sampling"):
        own = timed(lambda method=method: seaway.contour(method).compute(ours, return_period=PERIOD))
        peer = timed(lambda method=method: peer_maxima(theirs, method), repeats=0)
        np.testing.assert_allclose(own.result.points.max(axis=0), peer.result, rtol=METHODS[method][1])
        yield Row(f"Contour, {method}", own.best, peer.best, "virocon", least_ratio=100, first=own.first)
    record = seaway.read(path)
    own = timed(lambda: default_contours(record, [1, 20, 50]))
    assert own.result[2].contains(own.result[1].points).all()
    yield Row("Fit the default to A, and draw 1, 20 and 50 years", own.best, most=2, first=own.first)


def whole_process(path):
    peer = process([sys.executable, __file__, path])
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "seaway", "contour", path, "--model", "omae2020-hs-tz"]
        command += [word for method in METHODS for word in ("--method", method)]
        command += ["--return-period", PERIOD, "--no-report", "--json", "--out", f"{folder}/out"]
        empty = os.environ | {"XDG_CACHE_HOME": folder}
        first, *warm = (process(command, env=empty) for _ in range(4))
    for contour, maxima in zip(json.loads(first.output)["contours"], json.loads(peer.output), strict=True):
        np.testing.assert_allclose(
            np.max(contour["points"], axis=0), maxima, rtol=METHODS[contour["method"]][1]
        )
    work = "Whole process on A: fit and four contours"
    yield Row(f"{work}, warm cache", min(run.seconds for run in warm), peer.seconds, "virocon", least_ratio=8)
    yield Row(f"{work}, first run", first.seconds, peer.seconds, "virocon", least_ratio=4)
    yield Row(f"{work}, memory", first.mebibytes, peer.mebibytes, "virocon", most=600, unit="MiB")


if __name__ == "__main__":
    fitted = peer_model(sys.argv[1])
    print(json.dumps([peer_maxima(fitted, method) for method in METHODS]))
