"""Refits with contours beside a virocon loop."""

import time

import numpy as np
from harness import Row

import seaway
from seaway.comparison import bootstrap
from seaway.comparison.blocks import blocks_of
from seaway.comparison.refits import Refitter

REFITS, PERIOD = 1000, 20


def measure(data):
    """virocon's own form of dnv-hs-tz fits hs by moments, so here it is asked for maximum likelihood too."""
    import virocon

    record = seaway.read(data / "benchmark/B.txt")
    omae, dnv = (virocon.get_OMAE2020_Hs_Tz, None), (virocon.get_DNVGL_Hs_Tz, [{"method": "mle"}, None])
    for name, (preset, fits), block, years, loops, target in (
        ("omae2020-hs-tz", omae, "year", None, 20, 20),
        ("dnv-hs-tz", dnv, "year", None, 3, 20),
        ("omae2020-hs-tz", omae, "state", 25, 5, 20),
        ("omae2020-hs-tz", omae, "state", 1, 40, 20),
    ):
        start = time.perf_counter()
        ours = bootstrap(
            name, record, methods="iform", return_periods=PERIOD, resamples=REFITS, block=block, years=years
        )
        seconds = time.perf_counter() - start
        assert ours.failed == 0
        blocks = blocks_of(record, block)[0]
        same = Refitter(model=ours.model, blocks=blocks, requests=(), seed=0, years=years)
        samples = [blocks.copied(same.counts(number)) for number in range(loops)]
        start, tops = time.perf_counter(), []
        for sample in samples:
            distributions, own_fits, _ = preset()
            model = virocon.GlobalHierarchicalModel(distributions)
            model.fit(np.column_stack([sample["hs"], sample["tz"]]), fits or own_fits)
            contour = virocon.IFORMContour(model, 1 / (PERIOD * 8766), n_points=360)
            tops.append(contour.coordinates[:, 0].max())
        theirs = (time.perf_counter() - start) * REFITS / loops
        # The two differ in the plotting position of ties, which resamples have many of.
        ratios = [curve[:, 0].max() / top for curve, top in zip(ours.bands[0].curves, tops, strict=False)]
        assert np.median(np.abs(np.log(ratios))) < 0.01, ratios
        drawn = "years" if years is None else f"{years}-year subsets"
        work = f"{REFITS:,} refits of {name} to {drawn} of dataset B, with IFORM contours"
        yield Row(work, seconds, theirs, f"virocon, scaled from {loops} refits", least_ratio=target)
