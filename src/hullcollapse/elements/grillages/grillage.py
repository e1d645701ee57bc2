"""What the user is told about one grillage."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Grillage:
    """Plating between two lines that support its frames, and whether those frames are stiff enough.

    Attributes
    ----------
    panels : tuple of str
        The names of the panels that it lies in.
    start_mm, end_mm : tuple of float
        The points (y, z) of its two edges, in mm.
    breadth_mm : float
        The girth from one edge to the other, in mm.
    free_edge : bool
        Whether one edge has no support, so that its frames are cantilevers.
    frame_spacing_mm : float
        The distance between its frames, in mm.
    inertia_mm4 : float
        The moment of inertia of one frame with its plating, as built, in mm⁴.
    required_inertia_mm4 : float or None
        The least inertia that is stiff enough, in mm⁴. It is a value for the key that gives this
        grillage its frames: the panel's `frame` if it has one, and otherwise the section's. It is
        None if no inertia is enough, because the frames themselves lack support.
    stiff_enough : bool
        Whether the frames are as good as rigid. If not, the curves of its elements are reduced.
    buckling_stress_MPa : float
        The elastic stress at which it buckles together with its frames, in MPa.
    required_stress_MPa : float
        The value of that stress from which the frames are stiff enough, in MPa.
    half_wavelength_mm : float
        The length of one buckle along the ship, in mm.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> box = hc.example("box-girder").changed(frame="FB 100x8", bulkhead_spacing=12_000)
    >>> weakest = min(hc.analyse(box).grillages, key=lambda grillage: grillage.buckling_stress_MPa)
    >>> weakest.panels, weakest.stiff_enough, weakest.required_inertia_mm4 > weakest.inertia_mm4
    (('deck',), False, True)
    """

    panels: tuple[str, ...]
    start_mm: tuple[float, float]
    end_mm: tuple[float, float]
    breadth_mm: float
    free_edge: bool
    frame_spacing_mm: float
    inertia_mm4: float
    required_inertia_mm4: float | None
    stiff_enough: bool
    buckling_stress_MPa: float
    required_stress_MPa: float
    half_wavelength_mm: float
