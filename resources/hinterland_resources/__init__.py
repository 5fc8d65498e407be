"""Data that ships with Hinterland: terminals, the wagon catalogue, the base map and icons."""

from pathlib import Path

FOLDER = Path(__file__).parent
