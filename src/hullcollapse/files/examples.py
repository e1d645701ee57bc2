"""The example sections. They are illustrative, not real ships."""

from pathlib import Path

from hullcollapse.errors import InputError, unknown
from hullcollapse.files.section_file import load, read
from hullcollapse.model.section import Section

_PACKAGE = Path(__file__).parents[1]


def example_files() -> dict[str, Path]:
    # A wheel holds them inside the package, and a checkout beside its source.
    folder = next(
        f for f in (_PACKAGE / "examples", _PACKAGE.parents[1] / "examples") if f.is_dir()
    )
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def example_titles() -> dict[str, str]:
    return {name: load(path)[0].name for name, path in example_files().items()}


def example_file(name: str) -> Path:
    files, key = example_files(), name.strip().lower().removesuffix(".toml")
    if key not in files:
        raise InputError(unknown("example", name, files))
    return files[key]


def example(name: str) -> Section:
    """One of the sections that come with the package, such as "bulk-carrier"."""
    return read(example_file(name))
