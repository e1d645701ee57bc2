"""The tables that the program reads, each with its columns."""

from hullcollapse.files.tables.columns import SIZES
from hullcollapse.files.tables.layouts import LoadLayout, TableLayout, TransferFunctionLayout
from hullcollapse.model.damage import Damage
from hullcollapse.model.element import Element
from hullcollapse.model.load_case import LOADING_KEYS, LoadCase
from hullcollapse.model.material import Material
from hullcollapse.model.method import CurveOptions, Method
from hullcollapse.model.scatter import Variable
from hullcollapse.model.sea_state import SeaState, TransferFunctionPoint
from hullcollapse.model.ship import RuleOverrides, Ship
from hullcollapse.model.title_block import TitleBlock
from hullcollapse.model.values import FORMAT_2, FORMAT_3
from hullcollapse.model.wastage import Wastage
from hullcollapse.studies.lengthwise.demand import PLACES, SHIP_LOADS
from hullcollapse.studies.specimens.specimen import PanelSpecimen
from hullcollapse.utilities import limits

_CASE_SPELLINGS = {
    "name": "case, lc, load case, loading condition, load condition, loading case, case name, "
    "load case name, condition name",
    "condition": "type, condition type, case type",
    "wave_hogging_kNm": "wave hog, wave bm hog, wave bm hogging, wave hogging moment",
    "wave_sagging_kNm": "wave sag, wave bm sag, wave bm sagging, wave sagging moment",
}
METHOD_KEYS = tuple(key for key in Method.model_fields if key not in ("chart", "panels"))
SECTION_KEYS = ("format", "name", "symmetric", "span", "material")
SECTION_KEYS_OF_FORMAT_3 = ("frame", "frame_inertia", "bulkhead_spacing", "haz_width", "butt_weld")
ELEMENT_RESULTS = ("beta", "lambda", "formula", "in_range", "peak_stress", "peak_strain", "mode")
_SHIP_KEYS = (
    *(key for key in Ship.model_fields if key != "overrides"),
    *RuleOverrides.model_fields,
)
_LATER_ELEMENT_KEYS = (*Element.keys_of(FORMAT_2), *Element.keys_of(FORMAT_3))
_MAX_KEYS = 1000

CURVE = TableLayout(("strain", "stress"), max_rows=limits.CURVE_POINTS)
DEMAND = TableLayout((), (*PLACES, *SHIP_LOADS), {"position": "x/L"}, max_rows=limits.CURVE_POINTS)
CASE_DEMAND = LoadLayout(
    (),
    (*PLACES, *LOADING_KEYS),
    _CASE_SPELLINGS
    | {"position": "x/L, x/Lpp, pos", "x_m": "distance, dist, location, x pos, x position"},
    max_rows=limits.LOAD_ROWS,
)
PANEL_TABLE = TableLayout(
    ("span", "spacing", "thickness"),
    PanelSpecimen.model_fields,
    {"span": "a", "yield_stress": "plate yield", "name": "number, no, id, panel, specimen"},
)
# The tables of a section, by the name of their sheet or file.
TABLES = {
    "plates": TableLayout(
        ("panel", "y1", "z1", "y2", "z2", "thickness"),
        (
            "material",
            "span",
            "frame_spacing",
            "corrosion",
            "wetted",
            "pressure",
            "radius",
            "opening",
        ),
        {"material": "yield, yield stress, reh"},
        max_rows=limits.PANELS,
        of_format_2=(
            *("efficiency", "element", "corrugated"),
            *("doubler", "doubler_material", "doubler_composite"),
            *("gauged", "gauged_loss", "note"),
        ),
        of_format_3=(
            *("voluntary_addition", "extruded", "haz_width", "butt_weld"),
            *("frame", "frame_inertia", "pillars"),
        ),
    ),
    "stiffeners": TableLayout(
        ("y", "z", "profile", "side"),
        ("panel", "material", "corrosion", "continuous"),
        {"material": "yield, yield stress, reh"},
        max_rows=limits.STIFFENERS,
        of_format_2=(
            *("efficiency", "span", "angle", "flange"),
            *("gauged", "gauged_flange_thickness", "gauged_loss", "note"),
        ),
        of_format_3=("voluntary_addition", "voluntary_flange_addition", "extruded"),
    ),
    "elements": TableLayout(
        ("kind", "y", "z"),
        (*(key for key in Element.model_fields if key not in _LATER_ELEMENT_KEYS), *SIZES),
        results=ELEMENT_RESULTS,
        # An element table that is a single file has no settings, so a column states its format.
        of_format_2=(*Element.keys_of(FORMAT_2), "format"),
        of_format_3=Element.keys_of(FORMAT_3),
    ),
    "settings": TableLayout(
        (),
        (*SECTION_KEYS, *METHOD_KEYS),
        listing=True,
        max_rows=_MAX_KEYS,
        of_format_3=SECTION_KEYS_OF_FORMAT_3,
    ),
    "ship": TableLayout((), _SHIP_KEYS, listing=True, max_rows=_MAX_KEYS),
    "load_cases": LoadLayout(
        ("name",),
        (*(key for key in LoadCase.model_fields if key != "sea_state"), *SeaState.model_fields),
        _CASE_SPELLINGS | {"damage": "damage case"},
        max_rows=limits.LOAD_CASES,
    ),
    "transfer_functions": TransferFunctionLayout(
        (),
        TransferFunctionPoint.model_fields,
        {
            "moment_kNm": "moment rao, vbm rao, bm rao, vertical bending moment",
            "shear_kN": "shear rao, vsf rao, sf rao, vertical shear force",
        },
        max_rows=limits.LOAD_ROWS,
    ),
    "materials": TableLayout(
        ("name", "yield"),
        ("modulus",),
        {"name": "material"},
        of_format_3=Material.keys_of(FORMAT_3),
        optional_in_format_3=("yield",),
    ),
    "compartments": TableLayout(
        ("kind", "y", "z"), ("name",), {"name": "compartment, tank"}, max_rows=limits.COMPARTMENTS
    ),
    "damage": TableLayout(
        ("name", "y", "z"), (), {"name": "damage, case"}, of_format_2=Damage.keys_of(FORMAT_2)
    ),
    "options": TableLayout(("panel",), CurveOptions.model_fields),
    "curves": TableLayout(("panel", "strain", "stress")),
    "chart": TableLayout(("beta", "lambda", "strength"), max_rows=limits.CURVE_POINTS),
    "sampling": TableLayout(("quantity",), Variable.model_fields),
    "wastage": TableLayout(
        (),
        Wastage.model_fields,
        {"panels": "panel", "rate": "corrosion rate", "permissible_loss": "allowable loss"},
        max_rows=limits.WASTAGE_ENTRIES,
    ),
    "title_block": TableLayout(
        (),
        TitleBlock.model_fields,
        {"frame": "frame no, frame number, fr"},
        listing=True,
        max_rows=_MAX_KEYS,
        free_text=True,
    ),
}
# The format that added each table. In an earlier format it is user-defined, and is not read.
LATER_TABLES = {
    "compartments": 2,
    "load_cases": 3,
    "transfer_functions": 3,
    "wastage": 3,
    "title_block": 3,
}
