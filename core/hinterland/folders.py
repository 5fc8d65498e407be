"""Where Hinterland keeps what belongs to the user and to no single project."""

import os
from pathlib import Path

import platformdirs

DATA_VARIABLE = "HINTERLAND_DATA"
"""The environment variable that names one folder in place of the system's own."""


def data_folder() -> Path:
    """The folder of drafts, backups and the register of exports."""
    return _chosen_folder() or platformdirs.user_data_path("hinterland", appauthor=False)


def log_folder() -> Path:
    return _chosen_folder() or platformdirs.user_log_path("hinterland", appauthor=False)


def _chosen_folder() -> Path | None:
    name = os.environ.get(DATA_VARIABLE)
    return Path(name).absolute() if name else None
