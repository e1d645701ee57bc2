"""The decks of a verification, for another machine; and its results, read back."""

from pathlib import Path

from hullcollapse.errors import InputError
from hullcollapse.fe.calculix.deck import write_deck
from hullcollapse.fe.calculix.history import History, Reader
from hullcollapse.files.output import write_text, writing_folder
from hullcollapse.studies.verification.plan import Plan

_PIECE = 1 << 24


def job_name(direction: str, fineness: float) -> str:
    return direction if fineness == 1 else f"{direction}-{'fine' if fineness > 1 else 'coarse'}"


def write_decks(plan: Plan, folder: Path) -> list[str]:
    """Gives the names of the jobs."""
    names = [job_name(*key) for key in plan.models]
    with writing_folder(folder, ()) as scratch:
        for name, one in zip(names, plan.models.values(), strict=True):
            write_text(scratch / f"{name}.inp", write_deck(one.model).for_elsewhere)
    return names


def read_results(plan: Plan, folder: Path) -> dict[tuple[str, float], History]:
    if not folder.is_dir():
        raise InputError(f"{folder}: is no folder; give the one that holds CalculiX's .dat files")
    histories = {}
    for key, one in plan.models.items():
        path, reader = folder / f"{job_name(*key)}.dat", Reader(write_deck(one.model))
        try:
            # Windows's line ends are read as any others.
            with path.open(encoding="utf-8-sig", errors="replace") as file:
                while not reader.enough and (piece := file.read(_PIECE)):
                    reader.read(piece)
        except FileNotFoundError:
            raise InputError(
                f"{path}: is not there; run `ccx -i {path.stem}` and bring back that file, or "
                "give the same --direction and --refine as for --write-only"
            ) from None
        except OSError as error:
            raise InputError(f"{path}: cannot read it: {error.strerror}") from None
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if len(reader.times) == 1:
            raise InputError(f"{path}: holds no finished step; see what CalculiX printed")
        histories[key] = reader.history
    return histories
