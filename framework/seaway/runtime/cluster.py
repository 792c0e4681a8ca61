"""Dask as the pool of workers: on this machine, or an existing cluster."""

import functools
import itertools
import logging
import os
import pickle
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from importlib import metadata
from pathlib import Path
from typing import Any

from seaway.runtime.second_core import one_core
from seaway.runtime.workers import Lost, Pool, pooled
from seaway.values.errors import SeawayError, quoted

MOST_WORKERS = 512
CONNECT_SECONDS = 10
_WORKER_ENVIRONMENT = {
    # Dask has glibc return freed memory at once. Every large array then faults its pages in again, which
    # costs as much as a second worker gains.
    "MALLOC_TRIM_THRESHOLD_": 2**27,
    "MALLOC_MMAP_THRESHOLD_": 2**25,
    "OMP_NUM_THREADS": 1,
    "MKL_NUM_THREADS": 1,
    "OPENBLAS_NUM_THREADS": 1,
    "PYTHONHASHSEED": 1,
}


@contextmanager
def workers_of(workers: int | None, scheduler: str | None, set_up: Callable[[], object]) -> Iterator[None]:
    """Spread the work of the block over processes, or over a cluster. One worker is this process.

    A worker calls `set_up` before each piece, to learn what this process was told.
    """
    if workers is not None and scheduler is not None:
        raise SeawayError("give either workers or a scheduler: a cluster has its own workers.")
    if workers is not None and (type(workers) is not int or not 1 <= workers <= MOST_WORKERS):
        raise SeawayError(f"workers must be a whole number from 1 to {MOST_WORKERS}, not {quoted(workers)}.")
    if scheduler is None and workers in (None, 1):
        with one_core() if workers == 1 else nullcontext():
            yield
        return
    try:
        import distributed
    except ImportError:
        raise SeawayError('workers need Dask. Run: pip install "seaway[dask]"') from None
    with ExitStack() as stack:
        # Processes start when there is first something to spread; a wrong address is refused at once.
        client = functools.cache(lambda: _connected(distributed, workers, scheduler, stack))
        if scheduler is not None:
            client()
        pool: Pool = lambda function, items: _completed(distributed, client(), set_up, function, items)  # noqa: E731
        with pooled(pool, lambda: workers or _threads(client())):
            yield


def _connected(distributed: Any, workers: int | None, scheduler: str | None, stack: ExitStack) -> Any:
    if scheduler is None:
        _check_guard(distributed)
        stack.enter_context(_worker_settings())
        cluster = distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            memory_limit=None,
            silence_logs=logging.CRITICAL,
        )
        return stack.enter_context(distributed.Client(stack.enter_context(cluster), set_as_default=False))
    try:
        client = distributed.Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise SeawayError(
            f"no Dask scheduler answers at {quoted(scheduler)} ({error}). Give its address, as tcp://HOST:PORT."
        ) from None
    stack.enter_context(client)
    ours = metadata.version("seaway")
    for worker, theirs in client.run(metadata.version, "seaway", on_error="return").items():
        if theirs != ours:
            has = f"has seaway {theirs}" if isinstance(theirs, str) else "lacks seaway"
            raise SeawayError(f"the worker {worker} {has}. Install version {ours} on every worker.")
    return client


def _check_guard(distributed: Any) -> None:
    """Each worker imports the script. If that starts workers again, Dask may restart them for ever."""
    main = sys.modules.get("__mp_main__") or sys.modules["__main__"]  # The former is its name in a worker.
    script = Path(getattr(main, "__file__", None) or "")
    if not script.is_file() or b"__name__" in script.read_bytes():  # A trial costs a start of Python.
        return
    trial = distributed.utils.get_mp_context().Process(target=int)
    trial.start()
    trial.join()
    if trial.exitcode:
        raise SeawayError(
            "the workers cannot start. Each is a new process that imports the script, so a script must call "
            'seaway under `if __name__ == "__main__":`.'
        )


@contextmanager
def _worker_settings() -> Iterator[None]:
    """Dask hands workers their environment by changing that of this process, so it is put back."""
    import dask

    added = {*_WORKER_ENVIRONMENT, "__DASK_PARENT_PID", "DASK_PARENT"} - os.environ.keys()
    try:
        with dask.config.set(
            {
                "distributed.nanny.pre-spawn-environ": _WORKER_ENVIRONMENT,
                "distributed.worker.profile.enabled": False,
                # The scheduler lives in this process, and would keep it busy with watching itself.
                "distributed.admin.tick.interval": "1s",
                "distributed.admin.system-monitor.interval": "10s",
                "distributed.scheduler.active-memory-manager.start": False,
            }
        ):
            yield
    finally:
        for name in added:
            os.environ.pop(name, None)


def _completed(
    distributed: Any,
    client: Any,
    set_up: Callable[[], object],
    function: Callable[[Any], Any],
    items: Iterable[Any],
) -> Iterator[tuple[int, Any]]:
    """Each task carries all that it needs, so the scheduler can repeat whatever a dead worker held.

    Only a few tasks per worker are under way at a time, so memory does not grow with the items.
    """
    import cloudpickle

    waiting = enumerate(items)
    running = distributed.as_completed(loop=client.loop)
    indices: dict[str, int] = {}

    def top_up() -> None:
        room = 3 * _threads(client) - len(indices)
        for index, item in itertools.islice(waiting, max(room, 0)):
            with warnings.catch_warnings(action="ignore", category=UserWarning):  # Of a large record.
                future = client.submit(_perform, cloudpickle.dumps((set_up, function, item)), pure=False)
            indices[future.key] = index
            running.add(future)

    top_up()
    for future in running:
        try:
            result = future.result()
        except distributed.KilledWorker:
            result = Lost("every worker that tried it died. It may need more memory than a worker has.")
        yield indices.pop(future.key), result
        future.release()
        top_up()


def _threads(client: Any) -> int:
    return max(sum(client.nthreads().values()), 1)


def _perform(task: bytes) -> Any:
    set_up, function, item = pickle.loads(task)
    set_up()
    return function(item)
