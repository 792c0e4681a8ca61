"""Fuzzing of the readers, which may raise nothing but SeawayError.

With `atheris` installed: `python tests/fuzzing/fuzz_reading.py FOLDER -max_total_time=300 -max_len=600`.
"""

import contextlib
import sys
import tempfile
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["seaway.reading", "seaway.interfaces.source", "seaway_plugins"]):
    import seaway
    from seaway.reading.responses import read_response
    from seaway.registry.catalogue import catalogue

    SAMPLES = [entry.load()().sample() for entry in catalogue().of_kind("reader")]

SAMPLES += [
    b"Date,Time,Hs [ft],count\n13/01/2003,1:00 PM,1.5,2\n14/01/2003,2:00 PM,-999,3\n",
    b"#YY MM DD hh mm Sep_Freq\n2020 01 01 00 00 9.9 0.5 (0.03) 1.5 (0.04)\n",
    b"time (hours since 2000-01-01)\tu10\tv10\n1\t2\t3\n2\t1.0D+00\tNA\n",
    b"period (s) amplitude phase (deg)\n5 1.0 10\n6 1.1 20\n",
    b"hs;tz;count\n0,5;4;1.200\n1,5;5;30\n",
    b"time,lat,lon,swh\n2001-01-01T00:00+01:00,60,3,1\n2001-01-01T01:00Z,60,3,2\n",
]


def read_every_way(path, content):
    path.write_bytes(content)
    for read in (seaway.read, seaway.read_signal, read_response):
        with contextlib.suppress(seaway.SeawayError):
            read(path)


if __name__ == "__main__":
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", seaway.SeawayWarning)
    (corpus := Path(sys.argv[1])).mkdir(exist_ok=True)
    for number, sample in enumerate(filter(None, SAMPLES)):
        (corpus / f"sample-{number}").write_bytes(sample)
    with tempfile.TemporaryDirectory() as folder:
        atheris.Setup(sys.argv, lambda content: read_every_way(Path(folder, "input"), content))
        atheris.Fuzz()
