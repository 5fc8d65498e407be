"""The number formats of an OpenDocument spreadsheet, put as Excel would write them."""

from hinterland.exchange.surveys.looks import Look, look_of

_CODES = {"hours": "h", "day": "d", "year": "y"}
_LITERALS = ("text", "currency-symbol")


class Styles:
    """It is fed the elements of the file, with the prefixes taken off their tags."""

    def __init__(self) -> None:
        self._codes: dict[str, str] = {}
        self._format_names: dict[str, str] = {}
        self._open_format: str | None = None
        self._is_in_literal = False

    def look(self, cell_style: str) -> Look | None:
        return look_of(self._codes.get(self._format_names.get(cell_style, ""), ""))

    def start(self, tag: str, given: dict[str, str]) -> None:
        if tag == "style":
            inherited = self._format_names.get(given.get("style:parent-style-name", ""), "")
            self._format_names[given.get("style:name", "")] = given.get("style:data-style-name", inherited)
        elif tag.endswith("-style") and "style:name" in given:
            self._open_format = given["style:name"]
            self._codes[self._open_format] = ""
        elif tag == "number":
            digits = min(int(given.get("number:min-integer-digits", 1)), 20)
            has_decimals = given.get("number:decimal-places", "0") != "0"
            is_scaled = "number:display-factor" in given
            self._add("0" * digits + (".0" if has_decimals else "") + ("," if is_scaled else ""))
        else:
            self._is_in_literal = tag in _LITERALS
            self._add(_CODES.get(tag, ""))

    def text(self, text: str) -> None:
        if self._is_in_literal:
            self._add(f'"{text}"')

    def end(self, tag: str) -> None:
        self._is_in_literal = False
        if tag.endswith("-style"):
            self._open_format = None

    def _add(self, code: str) -> None:
        if self._open_format is not None:
            self._codes[self._open_format] += code
