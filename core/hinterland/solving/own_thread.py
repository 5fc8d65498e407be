"""Running a solve in a thread of its own, while the caller only waits.

HiGHS fixes its number of threads once per calling thread, so a script's own use of it would clash with ours. On Windows
a main thread that waits for a lock does not hear Ctrl+C. And on macOS the window's threads have too small a stack for
the compiler.
"""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

Answer = TypeVar("Answer")

_POLL_S = 0.1


def in_own_thread(work: Callable[[], Answer], abandon: threading.Event) -> Answer:
    """If the wait is interrupted, `abandon` is set, and the work is expected to end soon."""
    pool = ThreadPoolExecutor(1, "solver")
    try:
        answer = pool.submit(work)
        while not wait([answer], _POLL_S).done:
            pass
    except BaseException:
        abandon.set()
        raise
    finally:
        pool.shutdown(wait=False)
    return answer.result()
