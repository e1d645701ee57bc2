"""The `elastic-plastic` curves. Nothing buckles, so the moment tends to the plastic moment."""

from hullcollapse.lsc.family import Family

ELASTIC_PLASTIC = Family("elastic-plastic", "an upper bound", None, None, place=5)
