"""How well and how fast an import guesses: python -m tests.benchmarks.guessing [FOLDER]

FOLDER holds a folder per operator, each with its files and an expected.toml, as tests/data/operators does.
"""

import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import hinterland
from tests.support.operators import OPERATORS, RIGHT, review_of, verdicts

REPEATS = 3


def count_guesses(folders):
    totals, questions = Counter(), 0
    for folder in sorted(path for path in folders.iterdir() if path.is_dir()):
        review = review_of(folder)
        questions += len(review.questions)
        for sheet, heading, verdict, taken in verdicts(folder, review):
            totals[verdict] += 1
            if verdict != RIGHT:
                print(f"{verdict:<10}{folder.name}, {sheet}, {heading}: {taken}")
    print(f"Columns: {dict(totals)}. Questions: {questions}.")


def time_guessing():
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "regular"
        hinterland.save(source, hinterland.example("compositions", size="regular"))
        for options in ([], ["--guess"]):
            seconds = []
            for repeat in range(REPEATS):
                project = Path(scratch) / f"{len(options)}-{repeat}.hinterland"
                command = [sys.executable, "-m", "hinterland", "import", source, "--into", project, *options]
                started = time.perf_counter()
                subprocess.run(command, check=True, capture_output=True)
                seconds.append(time.perf_counter() - started)
            print(f"Importing the regular example {'with' if options else 'without'} --guess: {min(seconds):.1f} s")


if __name__ == "__main__":
    count_guesses(Path(sys.argv[1]) if len(sys.argv) > 1 else OPERATORS)
    if len(sys.argv) == 1:
        time_guessing()
