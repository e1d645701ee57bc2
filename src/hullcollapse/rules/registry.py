"""The class rules by name, and the rule that applies to a ship."""

from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.rules import class_rules
from hullcollapse.rules.rule import Rule
from hullcollapse.sections.corrosion.table import CorrosionTable
from hullcollapse.utilities.discovery import declared

RULES = {rule.name: rule for rule in declared(class_rules, Rule)}


def rule_for(ship: Ship) -> Rule:
    """The class rule that is written for this type of ship."""
    return next(rule for rule in RULES.values() if ship.type in rule.ship_types)


def corrosion_table(section: Section, rule_name: str | None) -> type[CorrosionTable] | None:
    """The table from which a section's compartments take their corrosion additions.

    It is the table of the named rule, or else of the rule that the ship names. If neither names a
    class rule, it is the table for the type of ship.
    """
    ship = section.ship or Ship()
    for name in (rule_name, ship.rule):
        if name in RULES:
            return RULES[name].corrosion_table
    return rule_for(ship).corrosion_table
