"""A plugin of the kind `reader`. Copy this file, and run it to check your class."""

import json

import attrs

import seaway
from seaway.plugin.reading import Reader, Table
from seaway.testing import check


@attrs.frozen
class BuoyJson(Reader):
    """A buoy's JSON export."""

    name = "buoy-json"

    def recognises(self, source):
        return source.head.startswith('{"buoy"')

    def read(self, source):
        try:
            content = json.loads(source.text())
        except ValueError as error:
            raise seaway.SeawayError(f"line {error.lineno}: {error.msg}.") from None
        return Table(columns={"time": content["time"], "Hs (cm)": content["hs"]})

    def sample(self):
        return b'{"buoy": 7, "time": ["2020-01-01T00:00", "2020-01-01T01:00"], "hs": [152, 160]}'


check(BuoyJson())
