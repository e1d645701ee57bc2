"""Convert the full-width characters that East Asian keyboards type."""

import re
import unicodedata


def half_width(text: str) -> str:
    """Return the text with full-width characters replaced by their ASCII forms.

    Only those characters are normalised, because NFKC would also turn 10² into 102.
    """
    return re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
