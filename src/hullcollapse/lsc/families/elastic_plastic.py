"""The `elastic-plastic` curves. Nothing buckles, so the moment tends to the plastic moment."""

from hullcollapse.lsc.family import CurveFamily

ELASTIC_PLASTIC = CurveFamily("elastic-plastic", "an upper bound", None, None, listing_order=5)
