"""The program's version."""

__version__ = "0.8.0"
