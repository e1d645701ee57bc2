import shutil

import pytest
from pydantic import TypeAdapter

from hullcollapse.editor.changes import Change
from hullcollapse.editor.editor import Editor
from tests.helpers import ROOT


class User:
    """Sends the editor the same requests as the page does."""

    def __init__(self, path):
        self.path, self.editor = path, Editor(path)
        self.state = self.editor.state()

    @property
    def keys(self):
        return self.editor.document.current.keys

    @property
    def revision(self):
        return self.editor.document.history.revision

    def do(self, do, **more):
        change = TypeAdapter(Change).validate_python({"do": do, **more})
        self.state = self.editor.change(self.revision, change)
        return self.state

    def type(self, sheet, row, column, text):
        return self.do("cell", sheet=sheet, row=row, column=column, text=text)

    def paste(self, sheet, row, column, text, **more):
        return self.do("paste", sheet=sheet, row=row, column=column, text=text, **more)

    def save(self, name=None, overwrite=False):
        self.state = self.editor.save(self.revision, name, overwrite)
        return self.state

    def outcome(self, colouring="thickness", damage=None):
        return self.editor.outcome(self.revision, colouring, damage, None)

    def moments(self, **more):
        return [bending["kNm"] for bending in self.outcome(**more)["strength"]["bendings"]]

    def messages(self, level):
        return [message for message in self.outcome()["messages"] if message["level"] == level]


@pytest.fixture
def copied(tmp_path):
    return lambda name: shutil.copy(ROOT / "examples" / f"{name}.toml", tmp_path / "ship.toml")


@pytest.fixture
def user(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return User


@pytest.fixture
def box(user, copied):
    return user(copied("box-girder"))


@pytest.fixture
def tanker(user, copied):
    return user(copied("double-hull-tanker"))
