"""Find what the modules of a folder declare, so that a new one needs no entry elsewhere."""

from importlib import import_module
from pkgutil import walk_packages
from types import ModuleType
from typing import TypeVar

Declared = TypeVar("Declared")


def declared(package: ModuleType, kind: type[Declared], named: str = "") -> list[Declared]:
    """Each module-level object of this kind in a package, or only in its modules so `named`."""
    found = {
        id(value): value
        for module in walk_packages(package.__path__, f"{package.__name__}.")
        if not (name := module.name.rpartition(".")[2]).startswith("_") and named in ("", name)
        for value in vars(import_module(module.name)).values()
        if isinstance(value, kind)
    }
    return list(found.values())
