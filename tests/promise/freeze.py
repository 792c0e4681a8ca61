"""Store what this version writes beside the studies in a folder of a format that is not yet released.

    python tests/promise/freeze.py format-2             every study, and the saved plugins
    python tests/promise/freeze.py format-2 NAME...     the studies NAME.toml; `plugins` is the saved plugins

What a released version wrote is never written again.
"""

import json
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from answers import RELEASED, answers

import seaway
from seaway import testing

HERE = Path(__file__).parent.resolve()


def freeze_study(study):
    """Its results, models and resolved study, with paths that hold wherever the folder is."""
    folder, out = study.parent, study.with_suffix("")
    shutil.rmtree(out, ignore_errors=True)
    results = seaway.run(study, out=out, report=False)
    if "failed_analyses" in results:
        sys.exit(f"{study.name}: {results['failed_analyses']}")
    for file in [file for file in out.rglob("*") if file.is_file()]:
        if file.suffix in (".json", ".toml"):
            up = "../" * (len(file.relative_to(folder).parts) - 1)
            file.write_bytes(file.read_bytes().replace(f"{folder}/".encode(), up.encode()))
        elif file.name != "sites.parquet":  # The only table whose columns seaway relies on.
            file.unlink()


def freeze_plugins(folder):
    """Each example of a built-in plugin that no earlier format holds."""
    earlier = [(HERE / name / "plugins.jsonl").read_text("utf-8") for name in RELEASED]
    saved = [json.loads(line)["saved"] for text in earlier for line in text.splitlines()]
    held = {(item["kind"], item["spec"]["use"]) for item in saved}
    record, lines = seaway.read(folder / "record.csv"), []
    for plugin in testing.examples("seaway"):
        if (plugin.kind, plugin.to_spec()["use"]) in held:
            continue
        if plugin.kind == "joint" and plugin.free:
            plugin = plugin.fit(record.take(np.arange(len(record) * 2 // 3)))
        with tempfile.TemporaryDirectory() as scratch:
            plugin.save(file := Path(scratch, "saved.json"))
            item = {"saved": json.loads(file.read_text("utf-8")), "answers": answers(plugin)}
        lines.append(json.dumps(item, separators=(",", ":")) + "\n")
    (folder / "plugins.jsonl").write_text("".join(lines), encoding="utf-8")


def main(name, *parts):
    if name in RELEASED:
        sys.exit(f"{name} is released, and so frozen for good.")
    folder = HERE / name
    warnings.simplefilter("ignore", seaway.SeawayWarning)
    for part in parts or [*(study.stem for study in sorted(folder.glob("*.toml"))), "plugins"]:
        if part == "plugins":
            freeze_plugins(folder)
        else:
            freeze_study(folder / f"{part}.toml")


if __name__ == "__main__":
    main(*sys.argv[1:])
