"""Characters as Far Eastern keyboards type them."""

import re
import unicodedata


def half_width(text: str) -> str:
    """NFKC on the whole text would also turn 10² into 102."""
    return re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
