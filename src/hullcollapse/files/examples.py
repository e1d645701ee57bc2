"""The example sections. They are illustrative, not real ships."""

from pathlib import Path

from hullcollapse.errors import InputError, unknown
from hullcollapse.files.section_file import load, read
from hullcollapse.model.section import Section

_PACKAGE = Path(__file__).parents[1]


def example_files() -> dict[str, Path]:
    """Return the path of each example, by name."""
    # The examples are inside the package in a wheel, and beside `src` in a checkout.
    folder = next(
        f for f in (_PACKAGE / "examples", _PACKAGE.parents[1] / "examples") if f.is_dir()
    )
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def example_titles() -> dict[str, str]:
    """Return the section name of each example, by the example's name."""
    return {name: load(path)[0].name for name, path in example_files().items()}


def example_file(name: str) -> Path:
    """Return the path of an example. Letter case and the ending .toml are ignored."""
    files, key = example_files(), name.strip().lower().removesuffix(".toml")
    if key not in files:
        raise InputError(unknown("example", name, files))
    return files[key]


def example(name: str) -> Section:
    """Return one of the example sections that come with the package.

    The examples are illustrative, not real ships.

    Parameters
    ----------
    name : str
        The example's name, such as "box-girder" or "bulk-carrier". The command `hullcollapse
        example` lists the names.

    Returns
    -------
    Section
        The example section.

    Raises
    ------
    InputError
        If no example has that name.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> section = hc.example("box-girder")
    >>> section.symmetric
    True
    """
    return read(example_file(name))
