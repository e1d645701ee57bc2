"""The class rules by name, and the rule that applies to a ship."""

from hullcollapse.model.section import Section
from hullcollapse.model.ship import Ship
from hullcollapse.rules import class_rules
from hullcollapse.rules.class_rules.csr.rule import CSR
from hullcollapse.rules.rule import Rule
from hullcollapse.sections.corrosion.table import CorrosionTable
from hullcollapse.utilities.discovery import declared

RULES = {rule.name: rule for rule in declared(class_rules, Rule)}


def rule_for(ship: Ship) -> Rule | None:
    """The class rule that is written for this type of ship, if there is one."""
    return next((rule for rule in RULES.values() if ship.type in rule.ship_types), None)


def corrosion_table(section: Section, rule_name: str | None) -> type[CorrosionTable] | None:
    """The table from which a section's compartments take their corrosion additions.

    It is the table of the named rule, or else of the rule that the ship names. If neither names a
    class rule, it is the table for the type of ship, or else that of the CSR.
    """
    ship = section.ship or Ship()
    for name in (rule_name, ship.rule):
        if name in RULES:
            return RULES[name].corrosion_table
    rule = rule_for(ship)
    return (rule.corrosion_table if rule else None) or CSR.corrosion_table
