"""Profiles as they are written. The sizes are hand-derived."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hullcollapse as hc
from hullcollapse.model.profile import ANGLE, BULB, FLAT_BAR, TEE
from hullcollapse.model.spellings.profiles import TYPES, parse_profile, understand
from tests.helpers import PANEL, TOML, bars, box, moments, noted, refused, warned


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("fb200*12", (200, 12, 0, 0)),
        ("T 400 × 11,5 + 150 X 18", (400, 11.5, 150, 18)),
        ("L 300x11+90x16", (300, 11, 90, 16)),
        ("L 250x90x12x16", (234, 12, 90, 16)),
        ("HP 276x12", (248, 12, 12 + 276 / 6.7 - 2, 28)),
        ("HP 92x6", (84, 6, (1.1 + 784 / 3000) * (4 + 92 / 6.7), 8)),
    ],
)
def test_each_standard_form_gives_its_sizes(text, sizes):
    assert list(vars(parse_profile(text)).values())[1:] == pytest.approx(sizes)


SPELLINGS = {
    "FB 150x12": "150x12 FB|150x12FB|F.B. 150x12|F.B.150x12|FL150*12|Flat bar 150 x 12 mm"
    "|FB-150x12|FB 150mm×12mm|150x12 (FB)|ＦＢ１５０×１２|FB 150/12|FB 150х12|FB_150_12",
    "HP 200x9": "200x9 BF|BP 200*9|BF200X9|200 x 9 OBP|Bulb flat 200x9|P200x9|200x9 B.P.|HP 200-9",
    "L 200x10+90x10": "L 200x10x90x10|L 200x10/90x10|200x10+90x10 (L)|L200*10+90*10",
    "L 67x8+75x8": "L 75x75x8|L 75x8|75x75x8 EA|∠75×75×8|75x75x8 A|L 75/75/8|L 75x8x75",
    "L 186x9+90x14": "L200x90x9/14|200x90x9/14 I.A.|L 200x90x9x14|L2 200x90x9/14|L 200x90x9-14",
    "L 235x10+90x15": "IA 250x90x10/15|250x90x10/15 inv. angle|UA 250 X 90 X 10 / 15",
    "L 190x10+90x10": "L 200x90x10|200x90x10 L",
    "T 350x12+150x20": "T 350x12/150x20|350x12+150x20 T|350x12 + 150x20 (T)|T 350x12 150x20"
    "|T 350x12, 150x20|T 350x12x150x20|⊥ 12×350/20×150|T 350x12W + 150x20F|T 350x12 + FB 150x20"
    "|T web 350x12 flange 150x20|T 370x150x12x20|T 370x150x12/20|350x12+150x20 FB (T)",
    "FB 20x0.5": "FB 20x.5|FB 20 x 0,5",
    "T 1200x15+300x25": "T 1 200x15+300x25",
    "T 400x11.5+150x18": "T 400x11,5/150x18|T 400x11. 5+150x18",
}


@pytest.mark.parametrize(
    ("text", "plain"), [(t, plain) for plain, texts in SPELLINGS.items() for t in texts.split("|")]
)
def test_shipyard_spellings_are_read_as_the_standard_form(text, plain):
    assert understand(text).plain == plain and parse_profile(text) == parse_profile(plain)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("200x12", "FB 200x12 or HP 200x12"),
        ("300x12+100x15", r"L 300x12\+100x15 or T 300x12\+100x15"),
        ("L 75x100x8", r"L 67x8\+100x8 or L 92x8\+75x8"),
        ("T 150x20/400x12", r"T 150x20\+400x12 or T 400x12\+150x20"),
        ("L 300x11", "no flange width"),
        ("200x12 A", "no flange width"),
        ("L 100x75", "no flange width"),
        ("L8x6x1/2", "in mm"),
        ('FB 8"x0.5"', "in mm"),
        ("FB 20x1.2 cm", "in mm"),
        ("FB 12x200", "thicker than it is wide"),
        ("FB 200x12 5", "cannot read"),
        ("FB 200x12x5", "two sizes"),
        ("FB -200x12", "cannot read"),
        ("2 FB 200x12", "cannot read"),
        ("FB 200x12 AH36", "cannot read"),
        ("L 2x75x75x8", "thicker|ambiguous"),
        ("T F 150x20 + W 400x12", "cannot read"),
        ("T 1,200x15+300x25", "decimals or thousands"),
    ],
)
def test_an_ambiguous_or_unreadable_profile_is_refused(text, words):
    with refused(words):
        parse_profile(text)


@pytest.mark.parametrize(
    ("text", "other"),
    [
        ("L 250x90+12x10", "L 240x12+90x10"),
        ("L 90x200x10x14", "L 186x10+90x14"),
        ("T 150x20+400x12", "T 400x12+150x20"),
    ],
)
def test_a_defined_form_with_odd_sizes_is_accepted_with_a_warning(text, other):
    assert warned(hc.analyse(box(deck={"stiffeners": bars(1000, profile=text)})), other)


def test_web_and_flange_in_a_row_give_the_strength_of_that_angle():
    in_a_row, standard = (
        box(deck={"stiffeners": bars(500, 1000, 1500, profile=text)})
        for text in ("L 200x10x90x10", "L 200x10+90x10")
    )
    assert moments(in_a_row).tolist() == moments(standard).tolist()
    assert noted(hc.analyse(in_a_row), "read as L 200x10+90x10")
    assert not noted(hc.analyse(standard), "read as")
    assert noted(hc.panel(**PANEL | {"profile": "200x9 BF"}), "read as HP 200x9")


@pytest.mark.parametrize(
    "line",
    [
        "analyse", "section", "compare --only csr", "interaction --points 8", "sample --samples 5",
        "sweep --vary span=900,1000", "report -o out.html", "convert ship.toml",
    ],
)  # fmt: skip
def test_every_command_shows_how_a_profile_was_understood(line, run, tmp_path):
    (tmp_path / "ship.toml").write_text(TOML.replace("FB 140x12", "L200x90x9/14"))
    out = run(f"{line} {'out.xlsx' if 'convert' in line else 'ship.toml'}").out
    assert out.count("L 186x9+90x14") == 1
    if "report" in line:
        assert "<td>186×9</td>" in (tmp_path / "out.html").read_text("utf-8")


def test_the_json_gives_the_sizes_of_each_profile(run, tmp_path):
    (tmp_path / "ship.toml").write_text(TOML.replace("FB 140x12", "L 75x75x8"))
    assert {
        "written": "L 75x75x8", "read_as": "L 67x8+75x8", "shape": "angle", "web_height_mm": 67,
        "web_thickness_mm": 8, "flange_width_mm": 75, "flange_thickness_mm": 8,
    } in run("section ship.toml --json").json["profiles"]  # fmt: skip


NAMES = st.sampled_from(["", *(name for names in TYPES.values() for name in names)])
SIZES = st.integers(0, 1200).map(str) | st.from_regex(r"[0-9]{1,2}[.,][0-9]{1,2}", fullmatch=True)
JOINTS = st.sampled_from(["x", " x ", "×", "*", "/", "+", " ", "-", ", ", "mm x"])


@st.composite
def nearly_profiles(draw):
    sizes = draw(SIZES) + "".join(
        draw(JOINTS) + draw(SIZES) for _ in range(draw(st.integers(1, 3)))
    )
    return draw(st.sampled_from(["{0} {1}", "{0}{1}", "{1} {0}", "{1}({0})"])).format(
        draw(NAMES), sizes
    )


@settings(max_examples=4000)
@given(
    st.text(max_size=20)
    | st.from_regex(r"(FB|T|L|HP) ?[\d.,]{1,9}([x+][\d.,]{0,5}){1,4}", fullmatch=True)
    | nearly_profiles()
)
def test_whatever_is_accepted_is_written_back_and_read_as_the_same(text):
    try:
        found = understand(text)
    except hc.InputError as error:
        assert repr(text) in str(error)
    else:
        assert found.profile.web_height >= found.profile.web_thickness > 0
        again = understand(found.plain)
        assert again.plain == found.plain
        assert vars(again.profile) == pytest.approx(vars(found.profile), abs=1e-8)


@settings(max_examples=1000)
@given(st.data(), st.integers(120, 900), st.integers(60, 119), st.integers(10, 38))
def test_any_real_profile_is_read_under_any_of_its_names(data, height, width, halves):
    shape, web = data.draw(st.sampled_from([FLAT_BAR, BULB, ANGLE, TEE])), halves / 2
    flange, sizes = web + 3, [f"{height}x{web:g}"]
    if shape in (ANGLE, TEE):
        sizes = [f"{height}x{web:g}{joint}{width}x{flange:g}" for joint in "+/x"]
        sizes += [f"{height + flange:g}x{width}x{web:g}{joint}{flange:g}" for joint in "/x"]
    plain = f"{TYPES[shape][0]} {sizes[0]}"
    written = data.draw(st.sampled_from(sizes)).replace("x", data.draw(st.sampled_from("xX×*")))
    name = data.draw(st.sampled_from(TYPES[shape]))
    for text in (f"{name} {written}", f"{written} {name}"):
        assert understand(text).plain == plain
