"""Keeps a user's text from steering the terminal. It imports nothing, so it works when an import has failed."""


def plain(text: str) -> str:
    """Text with nothing in it that a terminal would obey."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
