"""A JSON Schema of the TOML format, from the same models that check a file."""

from typing import Any

from hullcollapse.files.tables.columns import stated_unit
from hullcollapse.model.section import Section

_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}
# The units of keys that are not also columns of a table.
_UNITS = {"angle": "°", "inertia": "mm4"} | dict.fromkeys(
    ("points", "width", "openings", "at", "at_y", "at_z", "first", "loss", "box", "polygon"), "mm"
)


def section_schema() -> dict[str, Any]:
    """Return the schema. Each key with a unit states it as `x-unit`."""
    schema = _for_toml(Section.model_json_schema())
    for model, key in (("Method", "chart"), ("PanelOptions", "curve_table")):
        keys = schema["$defs"][model]["properties"]
        about = keys[key].pop("description")
        keys[key] = {"description": about, "anyOf": [keys[key], {"type": "string"}]}
    schema["$defs"]["Material"]["anyOf"] = [{"required": [key]} for key in ("yield", "alloy")]
    for model in (schema, *schema["$defs"].values()):
        for key, about in model["properties"].items():
            if unit := _UNITS.get(key) or stated_unit(key):
                about["x-unit"] = unit
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _for_toml(node: Any) -> Any:
    """Remove nulls from a schema. TOML has no null: a key that is not set is left out."""
    if isinstance(node, list):
        return [_for_toml(item) for item in node if item != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    node = {_BOUNDS.get(key, key): _for_toml(value) for key, value in node.items()}
    if node.get("default") is None or isinstance(node["default"], dict):
        node.pop("default", None)
    if len(node.get("anyOf", ())) == 1:
        node = node.pop("anyOf")[0] | node
    return node
