"""Write text safely to a stream of any encoding.

This module imports no third-party library, so it can report that such a library is broken.
"""

import sys
from typing import TextIO

_SPELLED = {
    "β": "beta", "λ": "lambda", "γ": "gamma_", "σ": "sigma", "ε": "eps", "α": "alpha", "η": "eta",
    "π": "pi", "ν": "nu", "≤": "<=", "≥": ">=", "÷": "/", "×": "x", "–": "-", "−": "-", "²": "^2",
    "³": "^3", "⁴": "^4", "⁶": "6", "⁸": "8", "⁻": "^-", "√": "sqrt ", "°": " deg", "±": "+/-",
    "½": "1/2", "†": "+", "‡": "++", "…": "...", "·": "-", "τ": "tau", "χ": "chi", "ψ": "psi",
    "ω": "omega", "⁷": "7", "→": "->",
}  # fmt: skip


def legible(text: str, stream: TextIO) -> str:
    """Replace the characters that the stream cannot encode, and escape control characters."""
    encoding = getattr(stream, "encoding", None) or "utf-8"

    def replaced(character: str) -> str:
        if not character.isprintable() and character != "\n":
            return repr(character)[1:-1]
        if character.encode(encoding, "ignore"):
            return character
        return _SPELLED.get(character) or character.encode("ascii", "backslashreplace").decode()

    return text if text.isascii() and text.isprintable() else "".join(map(replaced, text))


def say(text: str, stream: TextIO | None = None) -> None:
    """Write one line to the stream (by default, standard output) and flush it."""
    stream = stream or sys.stdout
    stream.write(legible(text, stream) + "\n")
    stream.flush()
