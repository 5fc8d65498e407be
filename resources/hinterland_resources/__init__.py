"""Data that ships with Hinterland: terminals, the wagon catalogue, the base map, examples and the manual."""

from pathlib import Path

FOLDER = Path(__file__).parent


def _shipped(name: str, in_checkout: str) -> Path:
    """A wheel and a bundle have a copy of that folder of the checkout."""
    return FOLDER / name if (FOLDER / name).is_dir() else FOLDER.parents[1] / in_checkout


MANUAL = _shipped("manual", "docs")
PROJECTS = _shipped("projects", "projects")
