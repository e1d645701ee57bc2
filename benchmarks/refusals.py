"""Measure how quickly large invalid files are refused, and how reading time grows with size."""

import random
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from benchmarks.processes import run_command
from benchmarks.timing import Row, print_table
from hullcollapse.files.examples import example_file
from hullcollapse.files.tables.export import write_workbook
from hullcollapse.utilities import limits

BYTES = 18_000_000
BOX = example_file("box-girder").read_text("utf-8")
ELEMENTS = "kind,y,z,breadth,thickness,span,material"
PANEL = '[[panels]]\nname = "p{0}"\nthickness = 10\npoints = [[0, {0}e2], [900, {0}e2]]\n'


def repeated(start: str, line: str, end: str = "", size: int = 0) -> str:
    """Return a text of about `size` bytes that repeats `line`, filling in its running number."""
    number = (size or BYTES) // len(line.format(500_000))
    return start + "".join(map(line.format, range(number))) + end


def toml_files() -> dict[str, Callable[[], str]]:
    """Return a function that makes each invalid TOML text, by its description."""
    panel = '[[panels]]\nname = "p"\nthickness = 10\n'
    stiffeners = f'{panel}points = [[0, 0], [0, 9]]\n[[panels.stiffeners]]\nprofile = "FB 90x9"\n'
    points = ", ".join(f"[{i}, 0]" for i in range(1000))
    return {
        "unknown keys": lambda: repeated("", "key{} = 1\n"),
        "unknown keys after a section": lambda: repeated(BOX, "key{} = 1\n"),
        "unknown tables": lambda: repeated("", '[package{}]\nname = "panels"\n'),
        "a list of numbers": lambda: repeated("panels = [", "1,", "]"),
        "a list of texts": lambda: repeated(f"{BOX}[method]\nchart = [", '"",', "]"),
        "a list of lists": lambda: repeated(f"{panel}openings = [", "[0,1],", "]"),
        "panels without keys": lambda: repeated("", "[[panels]]\n"),
        "too many panels": lambda: repeated("", PANEL),
        "too many elements": lambda: repeated(
            "", '[[elements]]\nkind="plate"\ny=0\nz={}\narea=1\n'
        ),
        "too many points": lambda: repeated(f"{panel}points = [", "[{}, 0], ", "]"),
        "too many points in all": lambda: repeated("", f"{panel}points = [{points}]\n"),
        "too many stiffeners": lambda: repeated(f"{stiffeners}at = [", "{}, ", "]"),
        "a text that is not closed": lambda: repeated(f'{panel}material = """', "abc\n"),
        "comments": lambda: repeated("", "# {}\n"),
        "JSON": lambda: repeated('{"panels": [', '{{"y": {}}}, ', "0]}"),
        "brackets": lambda: repeated("panels = ", "["),
    }


def csv_files() -> dict[str, Callable[[], str]]:
    """Return a function that makes each invalid CSV text, by its description."""
    return {
        "a log": lambda: repeated("time,speed\n", "{},14.5\n"),
        "too many rows": lambda: repeated(f"{ELEMENTS}\n", "plate,0,{},800,10,2400,AH32\n"),
        "words for numbers": lambda: repeated(
            f"{ELEMENTS}\n", "plate" + ",no. {0} of them" * 6 + "\n"
        ),
        "too many columns": lambda: repeated(ELEMENTS, ",c{}"),
        "only commas": lambda: repeated("", ",,,,,,,,\n"),
        "noise": lambda: "".join(random.Random(0).choices('abc012 ,;"\n', k=BYTES)),
    }


def write_large_workbook(path: Path, name: str, header: str, rows: Iterable[str]) -> None:
    """Write the rows directly into a workbook's XML, because openpyxl would take minutes."""
    write_workbook(small := path.with_name("small.xlsx"), {name: [header.split(",")]})
    with zipfile.ZipFile(small) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        end = ("".join(f"<row>{row}</row>" for row in rows) + "</sheetData>").encode()
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(b"</sheetData>", end))


def refusal(path: Path) -> tuple[float, float]:
    return run_command("section", path, status=2)


def refusals(folder: Path) -> dict[str, dict[str, tuple[float, float]]]:
    """Measure the seconds and MB to refuse each invalid file, by format and description."""
    found: dict[str, dict[str, tuple[float, float]]] = {"TOML": {}, "CSV": {}, "workbook": {}}
    for form, files in (("TOML", toml_files()), ("CSV", csv_files())):
        for what, text in files.items():
            (path := folder / f"wrong.{form.lower()}").write_text(text(), "utf-8")
            found[form][what] = refusal(path)
    numbers = 2 * limits.TABLE_ROWS
    for what, name, header, cell, size in (
        ("a log", "log", "time,speed", "<c><v>{}</v></c>", numbers),
        ("too many rows", "elements", ELEMENTS, "<c><v>{}</v></c>", numbers),
        (
            "words for numbers",
            "elements",
            ELEMENTS,
            '<c t="str"><v>number {}</v></c>',
            190_000,
        ),
    ):
        rows = (cell.format(number) * 7 for number in range(size))
        write_large_workbook(path := folder / "wrong.xlsx", name, header, rows)
        found["workbook"][what] = refusal(path)
    return found


def growth(folder: Path, ending: str) -> str:
    """Measure how the time and memory of `convert` grow from 15,000 to 150,000 elements."""
    measured = []
    for number in (2, 15_000, 150_000):
        rows = "".join(f"plate,{i % 97},{i},800,10,2400,AH32\n" for i in range(number))
        (source := folder / "many.csv").write_text(f"{ELEMENTS}\n{rows}")
        if ending != ".csv":
            run_command("convert", source, source := source.with_suffix(ending), "--force")
        measured.append(run_command("convert", source, folder / f"{ending[1:]}-{number}"))
    idle, small, large = measured
    time, memory = ((large[i] - idle[i]) / (small[i] - idle[i]) for i in (0, 1))
    return f"{time:.1f} × the time, {memory:.1f} × the memory ({large[0]:.0f} s, {large[1]:.0f} MB)"


def measurements() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        for form, found in refusals(Path(scratch)).items():
            slowest = max(found, key=lambda what: found[what][0])
            memory = max(size for _, size in found.values())
            yield (
                f"the worst of {len(found)} invalid {form} files",
                f"{found[slowest][0]:.1f} s ({slowest}), {memory:.0f} MB",
            )
        for ending in (".toml", ".csv", ".xlsx"):
            yield f"150,000 elements against 15,000, from `{ending}`", growth(Path(scratch), ending)


if __name__ == "__main__":
    print_table(measurements())
