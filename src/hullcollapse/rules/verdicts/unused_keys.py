"""Report the keys of [ship] that belong to another rule than the one that is applied."""

from collections.abc import Iterator

from hullcollapse.findings.finding import Finding
from hullcollapse.findings.no_effect import no_effect
from hullcollapse.model.ship import OWN, OWN_FACTORS, Ship

# The keys that only some rules use, by the names of those rules.
_KEYS = {
    (OWN,): (
        *OWN_FACTORS.values(),
        "permissible_bending_stress_MPa",
        "permissible_shear_stress_MPa",
        "check_buckling",
    ),
    ("s11a",): ("whipping_factor",),
    ("s11",): ("ultimate_wave_factor", "ultimate_material_factor", "double_bottom_factor"),
    ("csr",): (
        "harbour_bending_stress_MPa",
        "flooded_bending_stress_MPa",
        "harbour_shear_stress_MPa",
        "flooded_shear_stress_MPa",
        "heading_factor",
        "harbour_wave_factor",
        "flooded_wave_factor",
    ),
    ("csr", "s11", "s11a"): ("sea_bending_stress_MPa", "sea_shear_stress_MPa"),
}


def unused_keys(ship: Ship, rule: str) -> Iterator[Finding]:
    """Warn of each given key that has no effect under the rule of this name."""
    given = ship.given() | ship.overrides.given()
    for rules, keys in _KEYS.items():
        choices = " or ".join(f'"{name}"' for name in rules)
        for key in keys:
            if rule not in rules and given.get(key) is not None and given[key] is not False:
                yield no_effect(key, f"it applies only with rule = {choices}")
