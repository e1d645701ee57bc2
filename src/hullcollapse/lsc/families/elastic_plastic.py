"""Nothing buckles, so the moment tends to the fully plastic one."""

from hullcollapse.lsc.family import Family

ELASTIC_PLASTIC = Family("elastic-plastic", "an upper bound", None, None, place=5)
