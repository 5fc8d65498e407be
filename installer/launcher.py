"""Where the bundle starts. It is also what Hinterland starts again when it wants another process."""

import multiprocessing
import sys

if __name__ == "__main__":
    multiprocessing.freeze_support()
    if sys.argv[1:] == ["-P", "-m", "hinterland.solving.subprocess_runs"]:
        from hinterland.solving.subprocess_runs import serve

        serve()
    else:
        from hinterland.cli import main

        main()
