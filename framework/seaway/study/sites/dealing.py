"""Dealing the sites out to the workers in batches, and gathering what comes back."""

import math
from collections.abc import Iterable, Iterator
from functools import partial

import attrs
import numpy as np

from seaway.runtime.progress import Advance, progress
from seaway.runtime.workers import Lost, completed, worker_count
from seaway.study.division import Division
from seaway.study.sites.batch import Batch, Done, Job, run_batch
from seaway.study.sites.stores import Relay
from seaway.study.sites.table import SiteTable
from seaway.values.arrays import Indices

SHARES = 4
"""A batch is at most this part of what is left for each worker, so that all end at about the same time."""
FEWEST = 4
"""But each batch opens the files anew, so in a large grid none is smaller than this."""
UNPACKED_A_SITE = 10
"""To unpack so many points of a wide chunk costs little beside the analysis of one."""
MOST_RELAYED = 16
"""The sites of a batch whose files must come back to the calling process."""


@attrs.frozen
class _Hand:
    """A batch, as a stretch of the order of reading."""

    start: int
    stop: int
    relayed: bool = False

    def split(self, size: int, *, relayed: bool) -> list["_Hand"]:
        starts = range(self.start, self.stop, size)
        return [_Hand(start, min(start + size, self.stop), relayed) for start in starts]


def deal(job: Job, sites: Division) -> tuple[SiteTable, int]:
    """The table of all sites, and the number whose earlier results were moved aside."""
    tiles = np.arange(len(sites)) if sites.grid is None else sites.grid.tiles
    order = np.argsort(tiles, kind="stable")
    workers = worker_count()
    hands = list(_hands(tiles[order], workers, _fewest(sites, max(workers, 1))))
    table, moved = SiteTable(sites), 0
    with progress("Sites", len(sites)) as advance:
        # In this process a batch tells of each site itself.
        function = partial(run_batch, job, None if workers else advance)
        told: Advance = advance if workers else lambda amount: None
        while hands:
            dealt, hands = hands, []
            for index, result in completed(function, _batches(job, sites, order, dealt)):
                hand = dealt[index]
                positions = order[hand.start : hand.stop]
                if result is None:
                    hands += hand.split(MOST_RELAYED, relayed=True)
                elif isinstance(result, Lost) and len(positions) > 1:  # To find the one site that does it.
                    hands += hand.split(1, relayed=hand.relayed)
                else:
                    moved += _gather(job, table, hand, positions, result)
                    told(len(positions))
    return table, moved


def _fewest(sites: Division, workers: int) -> int:
    """The sites that make a batch worth its reading, as far as that leaves work for every worker."""
    if sites.grid is None:
        return 1
    worth = min(sites.grid.chunk_points // UNPACKED_A_SITE, math.ceil(len(sites) / workers))
    return max(1, worth, min(FEWEST, len(sites) // (SHARES * workers)))


def _hands(tiles: Indices, workers: int, fewest: int) -> Iterator[_Hand]:
    """Each within one tile. They get smaller towards the end."""
    count, start = len(tiles), 0
    for end in (*(np.flatnonzero(np.diff(tiles)) + 1).tolist(), count):
        while start < end:
            size = max(fewest, (count - start) // (SHARES * workers)) if workers else count
            yield _Hand(start, min(start + size, end))
            start = min(start + size, end)


def _batches(job: Job, sites: Division, order: Indices, hands: Iterable[_Hand]) -> Iterator[Batch]:
    for hand in hands:
        part = sites.part(order[hand.start : hand.stop])
        relay = Relay({site: job.store.stored(site) for site in part}) if hand.relayed and job.store else None
        yield Batch(part, relay)


def _gather(job: Job, table: SiteTable, hand: _Hand, positions: Indices, result: Done | Lost) -> int:
    if isinstance(result, Lost):
        table.enter(int(positions[0]), "crashed", None, result.reason)
        return 0
    table.absorb(result.table, positions, hand.start)
    if result.relay and job.store:
        return sum(job.store.keep(*item) for item in result.relay.unwritten)
    return result.moved
