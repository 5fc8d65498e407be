"""What all spellings of a name have in common."""

import re
import unicodedata


def folded(name: str) -> str:
    """Letters and digits only, in lower case."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())
