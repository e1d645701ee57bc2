"""Write the CalculiX decks of a verification for another machine, and read the results back."""

from pathlib import Path

from hullcollapse.errors import InputError
from hullcollapse.fe.calculix.deck import write_deck
from hullcollapse.fe.calculix.reader import Reader
from hullcollapse.fe.history import History
from hullcollapse.files.output import write_text, writing_folder
from hullcollapse.studies.verification.plan import Plan

_CHARACTERS_PER_READ = 1 << 24


def job_name(direction: str, fineness: float) -> str:
    """Return the file name, without its ending, for a bending direction and mesh fineness."""
    return direction if fineness == 1 else f"{direction}-{'fine' if fineness > 1 else 'coarse'}"


def write_decks(plan: Plan, folder: Path) -> list[str]:
    """Write an .inp file for each model of the plan, and return the job names."""
    names = [job_name(*key) for key in plan.models]
    with writing_folder(folder, ()) as scratch:
        for name, planned in zip(names, plan.models.values(), strict=True):
            write_text(scratch / f"{name}.inp", write_deck(planned.model).for_elsewhere)
    return names


def read_results(plan: Plan, folder: Path) -> dict[tuple[str, float], History]:
    """Read each job's .dat file, and return the histories by direction and mesh fineness."""
    if not folder.is_dir():
        raise InputError(
            f"{folder}: is not a folder; give the folder that contains CalculiX's .dat files"
        )
    histories = {}
    for key, planned in plan.models.items():
        path, reader = folder / f"{job_name(*key)}.dat", Reader(write_deck(planned.model))
        try:
            # Text mode also accepts Windows line ends.
            with path.open(encoding="utf-8-sig", errors="replace") as file:
                while not reader.enough and (piece := file.read(_CHARACTERS_PER_READ)):
                    reader.read(piece)
        except FileNotFoundError:
            raise InputError(
                f"{path}: does not exist; run `ccx -i {path.stem}` and copy its .dat file here, or "
                "use the same direction and refinement as when the decks were written"
            ) from None
        except OSError as error:
            raise InputError(f"{path}: cannot read it: {error.strerror}") from None
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if len(reader.times) == 1:
            raise InputError(f"{path}: contains no finished step; see what CalculiX printed")
        histories[key] = reader.history
    return histories
