"""`help()`, type checkers and the JSON Schema see the options and fields of the models."""

import inspect
import pydoc
import subprocess
import sys
import typing

import pytest

import hullcollapse as hc
from hullcollapse.api.importing import ImportOptions
from hullcollapse.files.importing import Options
from hullcollapse.model.method import MethodOptions

WITH_OPTIONS = [
    name
    for name in hc.__all__
    if inspect.isfunction(getattr(hc, name))
    and "options" in inspect.signature(getattr(hc, name)).parameters
]


def help_text(subject):
    lines = pydoc.render_doc(subject, renderer=pydoc.plaintext).splitlines()
    return " ".join(" ".join(line.lstrip(" |") for line in lines).split())


def test_the_typed_keywords_are_the_fields_of_the_models():
    assert list(MethodOptions.__annotations__) == list(hc.Method.model_fields)
    assert ImportOptions.__annotations__.keys() == Options.model_fields.keys() - {"at"}


@pytest.mark.parametrize("name", WITH_OPTIONS)
def test_a_function_declares_its_options_and_help_explains_them(name):
    function, model = getattr(hc, name), Options if name == "import_section" else hc.Method
    signature = inspect.signature(function).parameters
    [keywords] = typing.get_args(signature["options"].annotation)
    text = help_text(function)
    for option in model.model_fields.keys() - signature.keys():
        assert option in keywords.__annotations__
        assert f"{option} : " in text and model.model_fields[option].description in text


@pytest.mark.parametrize(
    ("model", "entry"),
    [
        (hc.Panel, "thickness : float, optional plate thickness, mm"),
        (hc.Panel, "strakes : list[Strake], optional"),
        (hc.Strake, "gauged : Gauged | float, optional"),
        (hc.Method, 'curve : str | callable, default "adaptable"'),
        (hc.Method, "residual_stress : float | str, optional"),
        (hc.Variable, 'one random value: "section", "panel", "element"'),
    ],
)
def test_help_shows_the_type_default_and_choices_of_a_field(model, entry):
    assert entry in help_text(model)


def test_the_schema_describes_a_model_by_its_summary_only():
    schema = hc.Section.model_json_schema()
    assert all("\n" not in model["description"] for model in (schema, *schema["$defs"].values()))


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, hullcollapse; sys.exit(bool({'numpy', 'pydantic'} & set(sys.modules)))"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_name_that_is_not_exported_is_not_an_attribute():
    assert not hasattr(hc, "Solution")
    assert dir(hc) == sorted(hc.__all__)
