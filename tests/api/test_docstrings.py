"""Every public name is documented completely, and its examples run."""

import doctest
import inspect
import re
import typing

import pytest
from matplotlib import pyplot
from matplotlib.axes import Axes

import hullcollapse as hc
from hullcollapse.model.values import InputModel
from tools import public_api
from tools.pages import DOCS

CLASSES = [name for name in public_api.NAMES if inspect.isclass(getattr(hc, name))]
# An inherited method, such as `changed`, is listed once.
METHODS = {
    method.__qualname__: method
    for name in CLASSES
    for method in (getattr(getattr(hc, name), member) for member in public_api.methods(name))
}
PUBLIC = {name: getattr(hc, name) for name in public_api.NAMES} | METHODS
FUNCTIONS = [name for name in PUBLIC if name not in CLASSES]


def sections(name):
    """Return the text under each heading of a docstring, and the summary under ""."""
    parts = re.split(
        r"^(\w[\w ]+)\n-{3,}\n", inspect.cleandoc(PUBLIC[name].__doc__ or ""), flags=re.M
    )
    return dict(zip(["", *parts[1::2]], parts[::2], strict=True))


def entries(name, heading):
    """Return the names that have an entry with a description under a heading."""
    lines = re.findall(r"^(\S[^:\n]*).*\n +\S", sections(name).get(heading, ""), re.M)
    return {word.strip(" *") for line in lines for word in line.split(",")}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_has_a_summary_and_an_example(name):
    assert sections(name)[""].partition("\n\n")[0].strip().endswith(".")
    assert ">>> import hullcollapse as hc" in sections(name).get("Examples", "")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_parameters_and_its_return_value(name):
    signature = inspect.signature(PUBLIC[name])
    assert entries(name, "Parameters") == signature.parameters.keys() - {"self"}
    assert signature.return_annotation is None or entries(name, "Returns")


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_documents_its_fields_and_attributes(name):
    assert set(public_api.attributes(name)) - entries(name, "Attributes") == set()
    if issubclass(PUBLIC[name], InputModel):
        assert entries(name, "Parameters") == PUBLIC[name].model_fields.keys()


@pytest.mark.parametrize("name", PUBLIC)
def test_the_examples_give_the_output_shown(name, tmp_path, monkeypatch, no_ccx):
    test = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__ or "", {}, name, None, 0)
    assert not any(example.options.get(doctest.SKIP) for example in test.examples)
    monkeypatch.chdir(tmp_path)
    report = []
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, _ = doctest.DocTestRunner(verbose=False, optionflags=flags).run(test, out=report.append)
    pyplot.close("all")
    assert not failed, "".join(report)


def package_classes(annotation):
    if inspect.isclass(annotation) and annotation.__module__.startswith("hullcollapse."):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from package_classes(argument)


def returned(function):
    return typing.get_type_hints(function, localns={"Axes": Axes}).get("return")


def test_every_class_that_a_user_can_reach_is_exported():
    annotations = [returned(PUBLIC[name]) for name in FUNCTIONS]
    for name in CLASSES:
        cls = PUBLIC[name]
        fields = typing.get_type_hints(cls)
        for member in (*public_api.attributes(name), *getattr(cls, "model_fields", ())):
            if member in fields:
                annotations.append(fields[member])
            else:
                getter = getattr(cls, member)
                annotations.append(returned(getattr(getter, "fget", None) or getter.func))
    reached = {cls for annotation in annotations for cls in package_classes(annotation)}
    assert reached - set(PUBLIC.values()) == set()


def test_the_reference_page_has_each_public_name_once():
    listed = re.findall(r"^::: hullcollapse\.(\w+)$", (DOCS / "api.md").read_text("utf-8"), re.M)
    assert sorted(listed) == sorted(public_api.NAMES)
