"""The program's version."""

__version__ = "0.6.0"
