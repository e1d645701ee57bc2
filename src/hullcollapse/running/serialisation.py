"""Serialise work for another process, including any user-defined code that it calls."""

import inspect
import io
import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any

from hullcollapse.errors import InputError
from hullcollapse.running.chunks import Chunk

_Cached = type(lru_cache(len))
_STANDARD = Path(inspect.__file__).resolve().parent
# The folders from which plug-ins were loaded.
plugin_folders: set[Path] = set()


class Unsendable(InputError):
    """The work includes something that cannot leave this process, such as an open file."""


def pack(work: Callable[..., Any], functions: Sequence[Callable[..., Any]]) -> bytes:
    """Serialise the work, with the modules in the folders of the user's functions.

    Those modules are sent in their current state. A worker may not have them, or would import them
    without the changes that this process has made.
    """
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: Any) -> Any:
            if isinstance(value, _Cached) and (
                value.__module__ not in sys.modules
                or value.__module__.partition(".")[0] in ("__main__", *user_modules)
            ):
                return _cached, (value.__wrapped__, value.cache_parameters())
            return super().reducer_override(value)

    user_modules = {module.__name__: module for module in _neighbours(functions)}
    added = user_modules.keys() - cloudpickle.list_registry_pickle_by_value()
    for name in added:
        cloudpickle.register_pickle_by_value(user_modules[name])
    try:
        Pickler(stream := io.BytesIO()).dump(work)
    except Exception as error:
        if not functions:
            raise
        raise Unsendable(f"{type(error).__name__}: {error}") from error
    finally:
        for name in added:
            cloudpickle.unregister_pickle_by_value(user_modules[name])
    return stream.getvalue()


def unpack(parcel: bytes) -> Any:
    """On a worker, load the work that `pack` serialised."""
    try:
        return pickle.loads(parcel)
    except Exception as error:
        raise InputError(
            f"a worker cannot load the work ({type(error).__name__}: {error}); install the "
            "packages that your formula requires on the worker, or set `jobs` to 1"
        ) from None


def run_parcel(parcel: bytes, number: int) -> tuple[int, Chunk]:
    """On a worker, compute one chunk of the work that `pack` serialised."""
    return number, unpack(parcel)(number)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    cache: Callable[[Any], Callable[..., Any]] = lru_cache(**parameters)
    return cache(function)


def _neighbours(functions: Sequence[Callable[..., Any]]) -> Iterator[ModuleType]:
    """Yield the loaded modules that were imported from the folders of these functions."""
    folders = {folder for function in functions for folder in _folders(function)}
    for name, module in list(sys.modules.items()) if folders else ():
        file = Path(getattr(module, "__dict__", {}).get("__file__") or "")
        if file.suffix != ".py" or name in ("__main__", "__mp_main__") or module.__name__ != name:
            continue
        if name.partition(".")[0] != "hullcollapse" and _root(file, name) in folders:
            yield module


def _root(file: Path, module: str) -> Path:
    """The folder that a module is imported from."""
    depth = module.count(".")
    if file.stem == "__init__":
        depth += 1
    return file.absolute().parents[min(depth, len(file.absolute().parents) - 1)].resolve()


def _folders(function: Any) -> Iterator[Path]:
    while isinstance(function := inspect.unwrap(function), partial):
        function = function.func
    code = getattr(function, "__code__", None) or getattr(function.__call__, "__code__", None)
    file = Path(code.co_filename if code else "")
    # A notebook's function has no file.
    found = _root(file, function.__module__ or "") if code and file.is_file() else Path.cwd()
    # Libraries are not sent, even if the function comes from one.
    for folder in (found, *plugin_folders):
        if folder.name not in ("site-packages", "dist-packages") and folder != _STANDARD:
            yield folder
