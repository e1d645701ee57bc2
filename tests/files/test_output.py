"""An output replaces only what the user named and may write."""

import errno
import os
import shutil
import subprocess
import threading
from pathlib import Path

import pytest

import hullcollapse as hc
from hullcollapse.commands import job
from hullcollapse.files.tables import export
from tests.helpers import BOX_FILE, COMMAND, box, refused, shell

posix = pytest.mark.skipif(
    os.name == "nt", reason="Windows has no POSIX modes, links, devices or named pipes"
)
WRITERS = [
    f"analyse {BOX_FILE} --csv {{}}.csv",
    f"analyse {BOX_FILE} --plot {{}}.png",
    f"report {BOX_FILE} -o {{}}.html",
    f"sample {BOX_FILE} --csv {{}}.xlsx",
    f"convert {BOX_FILE} --force {{}}.toml",
    "example frigate --force -o {}.xlsx",
]


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr(job.Structure, "__init__", lambda *_: pytest.fail("the work started"))


def test_a_failed_write_leaves_the_old_file_and_no_temporary_file(tmp_path):
    def rows():
        yield ["a"]
        raise KeyboardInterrupt

    (path := tmp_path / "out.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        export.write_table(path, rows(), "")
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link.csv", "log"])
def test_a_log_is_appended_to(name, tmp_path):
    (log := tmp_path / "log").write_text("yesterday\n")
    (tmp_path / "link.csv").symlink_to("/dev/stdout")
    with log.open("a") as stream:
        command = [*COMMAND, "section", BOX_FILE, "--csv", name]
        subprocess.run(command, stdout=stream, cwd=tmp_path, check=True)
    assert log.read_text().startswith("yesterday\npanel,") and "Neutral axis" in log.read_text()


@posix
def test_another_descriptor_is_appended_to(tmp_path):
    (log := tmp_path / "log").write_text("yesterday\n")
    with log.open("a") as stream:
        export.write_table(Path(f"/dev/fd/{stream.fileno()}"), [["a"]], "")
    with log.open() as stream, refused("cannot write it"):
        export.write_table(Path(f"/dev/fd/{stream.fileno()}"), [["b"]], "")
    assert log.read_text() == "yesterday\na\n"


@posix
def test_a_workbook_can_be_written_to_a_named_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "out.xlsx")
    got = []
    (reader := threading.Thread(target=lambda: got.append(pipe.read_bytes()))).start()
    export.write_table(pipe, [["a"]], "one")
    reader.join()
    assert got[0].startswith(b"PK") and pipe.is_fifo()


def test_an_output_may_be_thrown_away(run):
    assert "Neutral axis" in run(f"section {BOX_FILE} --csv {os.devnull}").out


def test_a_workbook_that_is_open_in_excel_is_refused_at_once(run, no_work):
    winapi = pytest.importorskip("_winapi", reason="only Windows locks a file that is open")
    Path("old.xlsx").touch()
    # As Excel does, it lets others only read the file.
    handle = winapi.CreateFile("old.xlsx", winapi.GENERIC_WRITE, 1, 0, winapi.OPEN_EXISTING, 0, 0)
    try:
        assert "is it open in another program?" in run(f"sample {BOX_FILE} --csv old.xlsx", 2).err
    finally:
        winapi.CloseHandle(handle)


def test_the_working_folder_is_filled_without_being_replaced(run, tmp_path):
    before = tmp_path.stat().st_ino
    assert f"Wrote {tmp_path.resolve()}." in run(f"convert {BOX_FILE} .").out
    assert tmp_path.stat().st_ino == before and not list(Path().glob(".*"))
    assert hc.read(".").name == hc.read(BOX_FILE).name
    assert "already exists" in run(f"convert {BOX_FILE} .", 2).err


def test_an_incomplete_folder_is_not_read_as_a_section(tmp_path, monkeypatch):
    rename = Path.rename

    def failing(file, target):
        if target.name == "settings.csv" and target.parent == tmp_path:
            raise OSError(errno.EIO, "cut")
        return rename(file, target)

    monkeypatch.setattr(Path, "rename", failing)
    with refused("cut"):
        hc.write(box(), tmp_path)
    with refused("no table named plates"):
        hc.read(tmp_path)


@pytest.mark.parametrize("line", WRITERS)
def test_a_write_protected_file_is_refused_at_once(line, run, no_work):
    (path := Path(line.format("old").split()[-1])).write_text("old")
    path.chmod(0o444)
    assert "is write-protected" in run(line.format("old"), 2).err and path.read_text() == "old"


@posix
@pytest.mark.parametrize("line", WRITERS)
def test_a_name_that_leads_nowhere_is_refused_at_once(line, run, no_work):
    ending = line.rpartition(".")[2]
    Path(f"loop.{ending}").symlink_to(f"loop.{ending}")
    Path(f"lost.{ending}").symlink_to("absent/file")
    assert "form a loop" in run(line.format("loop"), 2).err
    assert "absent does not exist" in run(line.format("lost"), 2).err
    assert "too long" in run(line.format("n" * 300), 2).err


def test_a_folder_given_for_a_file_and_a_file_for_a_folder_are_refused(run):
    Path("out.csv").mkdir()
    Path("run").write_text("mine")
    assert "is a folder" in run(f"analyse {BOX_FILE} --csv out.csv", 2).err
    assert "is not a folder" in run(f"sample {BOX_FILE} --out run", 2).err
    assert "two outputs" in run(f"sample {BOX_FILE} --out a.csv --csv a.csv", 2).err
    assert Path("run").read_text() == "mine"


@posix
@pytest.mark.parametrize("flag", ["--csv", "--out"])
def test_a_folder_that_cannot_be_written_is_found_before_the_run(flag, tmp_path):
    as_user = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    if os.geteuid() == 0 and not shutil.which("setpriv"):
        pytest.skip("root may write anywhere, and setpriv is not here to stop that")
    tmp_path.chmod(0o555)
    command = [*COMMAND, "sample", BOX_FILE, flag, tmp_path / "out.csv"]
    if os.geteuid() == 0:
        command = as_user + command
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and "Permission denied" in done.stderr and "%" not in done.stderr


@posix
def test_the_new_file_is_on_disk_before_it_replaces_the_old_file(tmp_path, monkeypatch):
    (path := tmp_path / "out.csv").write_text("old")
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda fd: flushed.append((os.fstat(fd), path.read_text())))
    export.write_table(path, [["new"]], "")
    seen = [(status.st_ino, text) for status, text in flushed]
    assert seen == [(path.stat().st_ino, "old"), (tmp_path.stat().st_ino, "new\n")]


def test_a_disk_that_fails_to_flush_keeps_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with refused("No space left"):
        export.write_table(path, [["new"]], "")
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


@posix
def test_a_link_and_the_mode_are_kept(tmp_path):
    (path := tmp_path / "real.csv").write_text("old")
    path.chmod(0o640)
    (link := tmp_path / "link.csv").symlink_to(path)
    assert shell("section", BOX_FILE, "--csv", link).returncode == 0
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o640
    assert path.read_text().startswith("panel,")
