"""Our times against that of OpenSees on the same fibres."""

import random
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import hullcollapse as hc
from benchmarks.timing import Row, fastest, seconds
from hullcollapse.analysis import DIRECTIONS, compressed_side
from hullcollapse.solver.smith import bend
from validation.opensees_model import PeerModel

# What is timed, its target, and what gives its seconds.
Timed = list[tuple[str, str, Callable[[], float]]]
CASES = 128


def each_its_own(section: hc.Section) -> hc.Section:
    variables = [hc.Variable(quantity=name, per="element") for name in ("yield", "thickness")]
    return section.changed(sampling=variables)


def one_sample(section: hc.Section, curve: str) -> float:
    return seconds(partial(hc.sample, section, samples=1000, jobs=1, curve=curve)) / 1000


def one_case(section: hc.Section, quantity: str) -> float:
    """Of a sweep from 0.6 to 1 times the first strake's thickness, and never the same twice."""
    first = section.panels[0]
    thickness = first.thickness or first.strakes[0].thickness
    values = thickness * (np.linspace(0.6, 1, CASES) + random.uniform(0, 0.001))
    return seconds(partial(hc.sweep, section, {quantity: values}, jobs=1)) / CASES


def against_peer(section: hc.Section, curve: str, more: Timed) -> Iterator[Row]:
    result = hc.analyse(section, curve=curve, fixed_axis=True)
    gap = max(
        abs(PeerModel(result, way).bend().max() / bending.ultimate_moment_kNm - 1)
        for way, bending in result.bendings.items()
    )
    if gap > 0.005:
        raise SystemExit(f"The solvers differ by {gap:.2%}, so their times cannot be compared.")

    def peer() -> float:
        return sum(seconds(PeerModel(result, way).bend) for way in DIRECTIONS)

    def solver() -> float:
        return sum(
            seconds(partial(bend, result.solution.fibres, compressed_side(way), 100, False))
            for way in DIRECTIONS
        )

    work = [(f"`{curve}`: solver alone", "30 ×", solver), *more]
    theirs, *ours = fastest(peer, *(timer for *_, timer in work))
    yield f"`{curve}`: ultimate moments against OpenSees", "within 0.5 %", f"{100 * gap:.4f} %"
    for (what, target, _), own in zip(work, ours, strict=True):
        times = f"{1e3 * own:.2f} ms against {1e3 * theirs:.0f} ms"
        yield what, target, f"{theirs / own:.1f} × ({times})"


def samples(section: hc.Section, curve: str, usual: str, by_element: str = "none") -> Timed:
    own = "each element its own yield and thickness"
    return [
        (f"`{curve}`: one sample, the usual variables", usual, partial(one_sample, section, curve)),
        (
            f"`{curve}`: one sample, {own}",
            by_element,
            partial(one_sample, each_its_own(section), curve),
        ),
    ]


def changes(section: hc.Section) -> Timed:
    name = section.panels[0].name
    return [
        (
            f"one case of a sweep of `thickness@{name}`",
            "4 ×",
            partial(one_case, section, f"thickness@{name}"),
        ),
        (
            "one case of a sweep of every `thickness`",
            "4 ×",
            partial(one_case, section, "thickness"),
        ),
        (
            "`analyse` from Python, laid out anew",
            "none",
            partial(seconds, partial(hc.analyse, section)),
        ),
    ]
