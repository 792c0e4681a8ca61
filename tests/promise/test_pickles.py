"""Objects that a release pickled, such as a count in progress, open whole."""

import json
import pickle
import pkgutil
import subprocess
import sys
import zipfile
from pathlib import Path

import attrs
import pytest
from pickled import answers

import seaway
from seaway.values.lasting import Lasting

FIRST = zipfile.Path(Path(__file__).parent / "pickles-1.zip")
NAMES = [file.stem for file in FIRST.iterdir() if file.suffix == ".pickle"]

RELEASED = [
    ("cycle_stream", "CycleStream"),
    ("cycle_stream", "Pairing"),
    ("characteristics", "Characteristics"),
    ("marginal_batches", "Fits"),
    ("measured_spectrum", "MeasuredSpectrum"),
    ("prepared", "Prepared"),
    ("season_mixture", "SeasonMixture"),
    ("second_order", "Nonlinearity"),
    ("spectral_integrals", "Integrals"),
]


def test_classes_that_moved_are_found_by_a_process_that_has_not_imported_seaway():
    pickles = [f"cseaway.interfaces.{module}\n{name}\n.".encode() for module, name in RELEASED]
    program = f"import pickle; print(*(pickle.loads(item).__name__ for item in {pickles!r}))"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert done.stdout.split() == [name for _, name in RELEASED]


def read_every_field(value):
    if attrs.has(type(value)):
        value = [getattr(value, field.name) for field in attrs.fields(type(value))]
    if isinstance(value, dict):
        value = list(value.values())
    for part in value if isinstance(value, list | tuple) else ():
        read_every_field(part)


@pytest.mark.parametrize("name", NAMES)
def test_a_value_of_the_first_release_has_every_field_and_gives_the_answers_that_it_gave(name):
    stored = (FIRST / f"{name}.pickle").read_bytes()
    if b"PosixPath" in stored and sys.platform == "win32":
        pytest.skip("Python cannot open a pickled path of another system")
    read_every_field(pickle.loads(stored))
    assert str(pickle.loads(stored))
    expected = pytest.approx(json.loads((FIRST / f"{name}.json").read_bytes()), rel=1e-6)
    assert answers(name, pickle.loads(stored)) == expected
    assert answers(name, pickle.loads(pickle.dumps(pickle.loads(stored)))) == expected


def test_a_public_class_that_has_gained_a_field_can_fill_it():
    for name, old in json.loads((FIRST / "fields").read_bytes()).items():
        cls = pkgutil.resolve_name(name)
        for field in (field for field in attrs.fields(cls) if field.name not in old):
            assert issubclass(cls, Lasting), f"{name} has gained {field.name}, so derive it from Lasting."
            assert field.default is not attrs.NOTHING, f"{name}.{field.name} needs a default."


def test_an_attribute_that_never_was_is_still_an_error():
    with pytest.raises(AttributeError, match="'Record' object has no attribute 'colums'"):
        _ = seaway.Record(columns={}).colums


def test_a_pickled_run_of_the_first_release_says_how_to_keep_its_results():
    with pytest.raises(seaway.SeawayError, match="call `write`"):
        pickle.loads(b"cseaway.study.results\nNewResults\n.")
