"""From the name of a place to a town in the place list."""

from collections import defaultdict
from functools import cache

from hinterland.exchange.guessing.vocabulary import bare, tokens
from hinterland_resources.places import Place, places

_EUROPE_LATITUDES = (34, 72)
_EUROPE_LONGITUDES = (-25, 45)
_SHORTEST_NAME = 3
_SHORTEST_IN_A_LONGER_NAME = 4
_MOST_WORDS = 8
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def prepare() -> None:
    """Read and index the list, which the first look-up would otherwise wait for."""
    _indexes()


def town_named(name: str) -> Place | None:
    """The town with just this name, in any language; None if there is none, or several."""
    found = _towns_called(bare(name))
    return found[0] if len(found) == 1 else None


def town_in(name: str) -> Place | None:
    """Also the one town that a name such as "Köln Eifeltor" or "47119 Duisburg" mentions."""
    words = tokens(name)[:_MOST_WORDS]
    if whole := _towns_called("".join(words)):
        return whole[0] if len(whole) == 1 else None
    for length in range(len(words) - 1, 0, -1):
        parts = ("".join(words[first : first + length]) for first in range(len(words) - length + 1))
        found = {town for part in parts if len(part) >= _SHORTEST_IN_A_LONGER_NAME for town in _towns_called(part)}
        if found:
            return found.pop() if len(found) == 1 else None
    return None


def _towns_called(spelling: str) -> list[Place]:
    """A town in Europe comes before one elsewhere, and a town's own name before its name in another language."""
    if len(spelling) < _SHORTEST_NAME:
        return []
    return next((towns[spelling] for towns in _indexes() if spelling in towns), [])


@cache
def _indexes() -> list[dict[str, list[Place]]]:
    own_names, other_names, elsewhere = (defaultdict[str, list[Place]](list) for _ in range(3))
    for town in places():
        south, north = _EUROPE_LATITUDES
        west, east = _EUROPE_LONGITUDES
        is_in_europe = south < town.latitude < north and west < town.longitude < east
        for spelling in {bare(town.name), bare(town.name.lower().translate(_UMLAUTS))}:
            (own_names if is_in_europe else elsewhere)[spelling].append(town)
        for spelling in set(map(bare, town.other_names.split("|"))):
            other_names[spelling].append(town)
    return [own_names, other_names, elsewhere]
