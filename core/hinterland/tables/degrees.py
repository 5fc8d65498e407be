"""Latitudes and longitudes as place lists and maps write them."""

import re

HEMISPHERES = {"latitude": "NS", "longitude": "EOW"}
"""By the name of the column. O is east, as in German and Dutch."""

_NUMBER = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_SECONDS = rf"(?P<seconds>{_NUMBER}) ?(?:[\"″”]|'')?"
_MINUTES = rf"(?P<minutes>{_NUMBER})(?:(?: ?['\u2032’] ?| )(?:{_SECONDS})?)?"
_ANGLE = re.compile(rf"(?P<sign>[-+]?)(?P<degrees>{_NUMBER})(?:(?: ?[°º] ?| )(?:{_MINUTES})?)?")
_PACKED = re.compile(r"(?P<sign>)(?P<degrees>[0-9]{2,3})(?P<minutes>[0-9]{2})(?P<seconds>[0-9]{2})?")
"""The form of UN/LOCODE, in which 5127N is 51° 27' north."""
_LETTERED = re.compile(r"(?P<before>[NSEOW]?) ?(?P<angle>[^A-Z]+?) ?(?P<after>[NSEOW]?)")
_DECIMAL = r"[-+]?[0-9]{1,3}[.,][0-9]+°?"
_PAIRS = (
    re.compile(r"([^A-Z]+[NS])[ ,;/]*([^A-Z]+[EOW])"),
    re.compile(r"([NS][^A-Z]+?)[ ,;/]*([EOW][^A-Z]+)"),
    re.compile(rf"\(?({_DECIMAL})[ ,;/]+({_DECIMAL})\)?"),
)


def split_position(text: str) -> dict[str, str] | None:
    """The latitude and the longitude by name, if the text holds both."""
    for form in _PAIRS:
        if match := form.fullmatch(text.upper().strip()):
            return dict(zip(HEMISPHERES, match.groups(), strict=True))
    return None


def read_degrees(text: str, axis: str) -> float | None:
    """The latitude or longitude in 51°27'N, 5127N or 51.45° N, or its half of a text that holds both."""
    position = split_position(text)
    lettered = _LETTERED.fullmatch(position[axis].strip() if position else text.upper())
    if lettered is None:
        return None
    letter = lettered["before"] + lettered["after"]
    if len(letter) > 1 or letter not in HEMISPHERES[axis]:
        return None
    angle = _ANGLE.fullmatch(lettered["angle"]) or (_PACKED.fullmatch(lettered["angle"]) if letter else None)
    if angle is None or (letter and angle["sign"]):
        return None
    degrees, minutes, seconds = (
        float((angle[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if minutes >= 60 or seconds >= 60 or not (letter or position or re.search("[°º]", text)):
        return None
    size = round(degrees + minutes / 60 + seconds / 3600, 8)
    return -size if angle["sign"] == "-" or letter in ("S", "W") else size
