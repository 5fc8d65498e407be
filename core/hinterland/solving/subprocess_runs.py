"""Work in a process of its own, which can be ended at any moment.

`multiprocessing` would import the caller's script again, and so solve again unless that script guards against it.
"""

import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any

from hinterland.solving.budget import Budget

_POLL_S = 0.02


def run_in_subprocess(work: Callable[..., None], arguments: tuple[Any, ...], budget: Budget) -> Any:
    """Call `work(tell, *arguments)` there. The last thing that it tells within the budget, or None."""
    latest = None
    # Without -P, a file such as random.py in the working folder would be imported in place of Python's own.
    command = [sys.executable, "-P", "-m", __name__]
    pipe = subprocess.PIPE
    hidden = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True, creationflags=hidden)

    def converse(to_child: IO[bytes], from_child: IO[bytes]) -> None:
        nonlocal latest
        with suppress(EOFError, OSError, pickle.UnpicklingError), to_child, from_child:
            pickle.dump((work, arguments), to_child)
            to_child.flush()
            while True:
                latest = pickle.load(from_child)

    listener = threading.Thread(target=converse, args=(process.stdin, process.stdout))
    listener.start()
    try:
        while listener.is_alive() and not budget.expired:
            listener.join(_POLL_S)
        if not listener.is_alive() and (code := process.wait()):
            logging.getLogger("hinterland").warning("The process that solved a model ended with exit code %s.", code)
    finally:
        process.kill()
        process.wait()
        listener.join()
    return latest


def serve() -> None:
    from_parent = os.fdopen(0, "rb")
    to_parent = os.fdopen(os.dup(1), "wb")
    work, arguments = pickle.load(from_parent)

    def tell(message: Any) -> None:
        pickle.dump(message, to_parent)
        to_parent.flush()

    def end_with_parent() -> None:
        from_parent.read()
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    work(tell, *arguments)
    os._exit(0)


if __name__ == "__main__":
    serve()
