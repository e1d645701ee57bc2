"""The signs of the still-water loads in the tables and plots along the ship."""

from typing import NamedTuple

MOMENT, SHEAR = "moment_kNm", "shear_kN"


class Signs(NamedTuple):
    """Which signs are the reverse of those of a `LoadCase`."""

    reverse_moment: bool = False
    reverse_shear: bool = False

    def factor(self, key: str) -> int:
        """Return the factor between a load of a `LoadCase` and that load in a table, either way."""
        return -1 if {MOMENT: self.reverse_moment, SHEAR: self.reverse_shear}.get(key) else 1

    @property
    def text(self) -> str:
        """The convention in words."""
        moment = "sagging" if self.reverse_moment else "hogging"
        acts = "upwards" if self.reverse_shear else "downwards"
        minus = "" if self.reverse_moment == self.reverse_shear else "−"
        return (
            f"A {moment} moment is positive. A shear force is positive if the net load aft of the "
            f"section acts {acts}, so that F = {minus}dM/dx with x forward."
        )


USUAL_SIGNS = Signs()
