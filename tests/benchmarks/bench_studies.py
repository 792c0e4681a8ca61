"""The two example studies on dataset A, as whole commands without a report, beside the first release."""

import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from harness import Row, first_release, process

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
TOLERANCE = 1e-5


def measure(data):
    """Each side runs twice. Its first run fills its own cache of compiled programs."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        release = first_release(folder / "release") | {"XDG_CACHE_HOME": str(folder / "cache")}
        for example in ("asymmetric-copulas", "mixed-lognormal"):
            text = (EXAMPLES / f"{example}.toml").read_text(encoding="utf-8")
            study = folder / f"{example}.toml"
            study.write_text(text.replace('"record.csv"', json.dumps(str(data / "benchmark/A.txt"))), "utf-8")
            cold, first = run(study, "cold", os.environ)
            run(study, "old-cold", release)
            old, theirs = run(study, "old", release)
            warm, ours = run(study, "warm", os.environ)
            assert answers(first) == answers(ours)
            require_agreement(answers(ours), answers(theirs))
            work = f"The example study {example}, without its report"
            yield Row(work, warm, old, "the first release", least_ratio=4, first=cold)


def run(study, label, environment):
    out = study.with_suffix(f".{label}")
    command = [sys.executable, "-m", "seaway", "run", study, "--no-report", "--out", out]
    seconds = process(command, env=environment, cwd=study.parent).seconds
    return seconds, json.loads((out / "results.json").read_text(encoding="utf-8"))


def answers(results):
    """The numbers that a reader takes from a study, by name.

    A ranked copula is told by its distance, likelihood, scores and tau. Its parameters are left out: with two
    parts of one family, the same copula can be written in two ways, and the releases may differ in which.
    """
    assert not results["failed_models"] and not results["copulas"]["failed"]
    found = {}
    for variable, table in results["marginals"].items():
        found |= {(variable, row["marginal"]): row["params"] | row["scores"] for row in table["ranking"]}
    for row in results["copulas"]["ranking"]:
        own = {"cvm": row["cvm"], "aic": row["aic"], "tau": row["measures"]["tau"]}
        found[row["construction"], row["family"]] = own | row["scores"]
    for row in results["comparison"]:
        found["scores", row["model"]] = row["scores"]
    for row in results["contours"]:
        highest = {name: state[name] for name, state in row["highest"].items()}
        found[row["model"], row["return_period"]] = highest
    return found


def require_agreement(ours, theirs):
    """The first release left Joe's copula with Gumbel's at a poorer optimum, which is no answer to keep."""
    assert ours.keys() == theirs.keys()
    for key, numbers in theirs.items():
        if key == ("with-gumbel", "joe"):
            assert ours[key]["cvm"] <= (1 + TOLERANCE) * numbers["cvm"]
            continue
        for name, value in numbers.items():
            if value is None:
                assert ours[key][name] is None
            else:
                np.testing.assert_allclose(ours[key][name], value, rtol=TOLERANCE, err_msg=f"{key}: {name}")
