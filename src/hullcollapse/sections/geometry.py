"""A section of panels, laid out, mirrored and joined."""

from collections.abc import Sequence
from dataclasses import dataclass

from hullcollapse.errors import InputError
from hullcollapse.findings.collection import Findings
from hullcollapse.findings.finding import Finding
from hullcollapse.model.section import Section
from hullcollapse.sections.corrosion.additions import Corrosion, unused_corrosion_keys
from hullcollapse.sections.corrosion.table import CorrosionTable
from hullcollapse.sections.details import detail_findings
from hullcollapse.sections.input_checks.centreline import centreline_findings
from hullcollapse.sections.input_checks.overlaps import (
    check_no_duplicate_stiffeners,
    overlap_findings,
)
from hullcollapse.sections.input_checks.units import length_unit_findings, material_unit_findings
from hullcollapse.sections.joining.curvature import SmoothRun, smooth_runs, with_curvature
from hullcollapse.sections.joining.network import Edge, join, loose_plating
from hullcollapse.sections.joining.openings import clear_of_openings
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.layout.panels import Layout, lay_out, mirrored, overall_size


@dataclass(frozen=True, eq=False)
class Geometry:
    """The members of a section in their positions.

    `layout` has the panels as they are given, which is only one half of a symmetric section. The
    other fields cover the whole section.
    """

    layout: Layout
    edges: Sequence[Edge]
    stiffeners: Sequence[Stiffener]
    # The stiffeners that were removed because they are in an opening.
    cut_away: Sequence[Stiffener]
    findings: Findings
    # The panels whose plating is not connected to the rest of the section.
    loose: Sequence[str] = ()
    runs: Sequence[SmoothRun] = ()
    # Whether a free edge turns back towards its own plating. See `Joined.edge_turns_back`.
    edge_turns_back: bool = False
    # None unless the section has compartments and the rule has a table of corrosion additions.
    corrosion: Corrosion | None = None
    # The subset of `findings` about unconfirmed values in the table of corrosion additions.
    addition_findings: Sequence[Finding] = ()

    @property
    def members(self) -> list[Plating | Stiffener]:
        return [*(edge.plating for edge in self.edges), *self.stiffeners]

    @property
    def corrodes(self) -> bool:
        """Whether any member has a corrosion addition, or a voluntary one."""
        return any(member.corrosion or member.has_voluntary_addition for member in self.members)

    @classmethod
    def of(cls, section: Section, corrosion_table: type[CorrosionTable] | None) -> "Geometry":
        """Lay a section out. Its compartments take their additions from `corrosion_table`."""
        if not section.panels:
            return cls(Layout(), (), (), (), Findings())
        input_findings = length_unit_findings(section, overall_size(section))
        try:
            layout = lay_out(section)
            input_findings = [*layout.warnings, *input_findings, *material_unit_findings(section)]
            whole = mirrored(layout) if section.symmetric else layout
            joined, gap_findings, edge_turns_back = join(whole)
            check_no_duplicate_stiffeners(joined, whole.stiffeners)
        except InputError as error:
            # A length in metres is often the cause.
            raise _with_likely_causes(error, input_findings) from None
        all_stiffeners, corrosion = whole.stiffeners, None
        if section.compartments and corrosion_table:
            try:
                corrosion = Corrosion(section, corrosion_table, joined, all_stiffeners)
            except InputError as error:
                # A forgotten `symmetric` leaves a hold open.
                input_findings += centreline_findings(section, joined, all_stiffeners)
                raise _with_likely_causes(error, input_findings) from None
            joined, all_stiffeners = corrosion.edges, corrosion.stiffeners
        runs = list(smooth_runs(joined))
        edges = with_curvature(joined, runs)
        stiffeners, cut_away, opening_findings = clear_of_openings(edges, all_stiffeners)
        findings = Findings(input_findings) + gap_findings + opening_findings
        findings += Findings(centreline_findings(section, edges, stiffeners))
        findings += overlap_findings(edges, stiffeners)
        findings += Findings(detail_findings(edges, stiffeners))
        findings += Findings(
            [
                *unused_corrosion_keys(section, corrosion_table),
                *(corrosion.findings if corrosion else ()),
            ]
        )
        loose = loose_plating(edges)
        addition_findings = corrosion.table_findings if corrosion else ()
        return cls(
            layout,
            edges,
            stiffeners,
            cut_away,
            findings,
            loose,
            runs,
            edge_turns_back,
            corrosion,
            addition_findings,
        )


def _with_likely_causes(error: InputError, findings: Sequence[Finding]) -> InputError:
    return InputError(*error.problems, *(finding.text for finding in findings))
