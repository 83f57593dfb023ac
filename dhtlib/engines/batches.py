"""Long work: batches on this machine's threads or on an executor, and the progress bar."""

import sys
import threading
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import starmap
from typing import Any, TypeVar

T = TypeVar("T")
Advance = Callable[[float], object]

_IN_FLIGHT = 1024  # tasks. More would keep a larger cluster busy, and hold more results.
_LONG_CALL = 1 << 26  # operations. For fewer, a thread of their own would only slow them.
_QUIET_SECONDS = 2  # a job shorter than this shows no bar
_THREADS_BYTES = 1 << 29  # for all threads together. More lets more of them hold a large table.
_TURN_SECONDS = 0.1  # of waiting. A longer turn would delay Ctrl-C on Windows.

_bar_is_open = threading.Lock()
_worker = threading.local()  # each of our threads has the `stop` of its pool


@contextmanager
def progress(task: str, total: int | None) -> Iterator[Advance]:
    """Yield a function that advances a bar. It shows only in a terminal or a notebook.

    With no total it is a counter. A job within another one shows no bar of its own.
    """
    notebook = type(sys.stderr).__module__.startswith("ipykernel")
    if _bar_is_open.locked() or not (notebook or (sys.stderr and sys.stderr.isatty())):
        yield lambda _: None
        return
    from tqdm import tqdm

    layout = "{l_bar}{bar}| {elapsed}<{remaining}" if total else "{desc}: {n:,} in {elapsed}"
    with (
        _bar_is_open,
        tqdm(
            desc=task, total=total, delay=_QUIET_SECONDS, leave=False, miniters=0, bar_format=layout
        ) as bar,
    ):
        yield lambda step: bar.update(min(step, total - bar.n) if total else step)


def threads() -> int:
    """Return the number of threads that numba has been told to use."""
    import numba

    try:
        numba.threading_layer()
    except ValueError:  # asking would start numba's threads, and fix multiprocessing's method
        return int(vars(numba.config)["NUMBA_NUM_THREADS"])
    return int(numba.get_num_threads())


def threads_for(thread_bytes: int) -> int:
    """Return the most threads that may run, if each needs so much memory."""
    return max(1, _THREADS_BYTES // max(1, thread_bytes))


def check_executor(executor: object) -> None:
    """Refuse anything but None or an executor."""
    is_dask_client = hasattr(executor, "get_executor")  # whose submit takes other arguments
    if executor is not None and (is_dask_client or not callable(getattr(executor, "submit", None))):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {executor!r}; "
            "for Dask, pass client.get_executor()"
        )


def checkpoint() -> None:
    """End a long task, if its job has been given up. Ctrl-C itself reaches only the main thread."""
    if hasattr(_worker, "stop") and _worker.stop.is_set():
        raise CancelledError


def spans(total: int, step: int) -> Iterator[tuple[int, int]]:
    """Cut range(total) into (start, stop) pairs."""
    return ((at, min(at + step, total)) for at in range(0, total, step))


def _result(future: Future[T]) -> T:
    """Wait in short turns, since on Windows before Python 3.14 Ctrl-C cannot end a wait."""
    while not future.done():
        wait([future], _TURN_SECONDS)
    return future.result()


def interruptible(work: Callable[..., T], *arguments: Any, size: int) -> T:
    """Make one compiled call. If its `size` is large, wait for it where Ctrl-C can reach."""
    if size < _LONG_CALL:
        return work(*arguments)
    outcome: Future[T] = Future()

    def call() -> None:
        try:
            outcome.set_result(work(*arguments))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=call, daemon=True).start()
    return _result(outcome)


def _afresh(_: str, work: Callable[..., T], *task: Any) -> T:
    """Take a unique argument, because Dask answers a repeated call with its old outcome."""
    return work(*task)


def _on_threads(
    work: Callable[..., T], tasks: Iterable[tuple[Any, ...]], count: int
) -> Iterator[T]:
    if count == 1:  # here Ctrl-C can reach even a user's own function
        yield from starmap(work, tasks)
        return
    stop = threading.Event()

    def join_pool() -> None:
        _worker.stop = stop  # where `checkpoint` looks

    pool = ThreadPoolExecutor(count, initializer=join_pool)
    try:
        yield from run(work, tasks, pool)
    finally:
        stop.set()
        pool.shutdown(wait=False)  # a task that is compiling would keep Ctrl-C waiting


def run(
    work: Callable[..., T],
    tasks: Iterable[tuple[Any, ...]],
    executor: Executor | None = None,
    most_threads: int = _IN_FLIGHT,
) -> Iterator[T]:
    """Yield ``work(*task)`` in order, one thread to a task. Failure or Ctrl-C cancels the rest."""
    if executor is None:
        yield from _on_threads(work, tasks, min(threads(), most_threads))
        return
    check_executor(executor)
    waiting: deque[Future[T]] = deque()
    call = uuid.uuid4().hex
    try:
        for task in tasks:
            waiting.append(executor.submit(_afresh, call, work, *task))
            if len(waiting) == _IN_FLIGHT:
                yield _result(waiting.popleft())
        while waiting:
            yield _result(waiting.popleft())
    finally:
        for future in waiting:
            future.cancel()
