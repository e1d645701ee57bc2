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
from hullcollapse.sections.input_checks.centreline import half_slips
from hullcollapse.sections.input_checks.overlaps import overlaps, refuse_twins
from hullcollapse.sections.input_checks.units import length_unit_findings, material_unit_findings
from hullcollapse.sections.joining.curvature import SmoothRun, smooth_runs, with_curvature
from hullcollapse.sections.joining.network import Edge, join, loose_plating
from hullcollapse.sections.joining.openings import clear_of_openings
from hullcollapse.sections.layout.members import Plating, Stiffener
from hullcollapse.sections.layout.panels import Layout, lay_out, mirrored, overall_size


@dataclass(frozen=True, eq=False)
class Geometry:
    """`layout` is the section as given, so only one half of a symmetric one. The rest is whole."""

    layout: Layout
    edges: Sequence[Edge]
    stiffeners: Sequence[Stiffener]
    # Those that openings took with them.
    cut_away: Sequence[Stiffener]
    findings: Findings
    # The panels whose plating touches nothing of the rest.
    loose: Sequence[str] = ()
    runs: Sequence[SmoothRun] = ()
    hooked: bool = False
    # Only where compartments are given.
    corrosion: Corrosion | None = None
    # Those of the findings that say how far the compartments' corrosion additions can be trusted.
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
        slips = length_unit_findings(section, overall_size(section))
        try:
            layout = lay_out(section)
            slips = [*layout.warnings, *slips, *material_unit_findings(section)]
            whole = mirrored(layout) if section.symmetric else layout
            joined, joints, hooked = join(whole)
            refuse_twins(joined, whole.stiffeners)
        except InputError as error:
            # A length in metres is often the cause.
            raise _with_slips(error, slips) from None
        bars, corrosion = whole.stiffeners, None
        if section.compartments and corrosion_table:
            try:
                corrosion = Corrosion(section, corrosion_table, joined, bars)
            except InputError as error:
                # A forgotten `symmetric` leaves a hold open.
                raise _with_slips(error, [*slips, *half_slips(section, joined, bars)]) from None
            joined, bars = corrosion.edges, corrosion.stiffeners
        runs = list(smooth_runs(joined))
        edges = with_curvature(joined, runs)
        stiffeners, cut_away, opened = clear_of_openings(edges, bars)
        findings = (
            Findings(slips) + joints + opened + Findings(half_slips(section, edges, stiffeners))
        )
        findings += overlaps(edges, stiffeners) + Findings(detail_findings(edges, stiffeners))
        findings += Findings(
            [
                *unused_corrosion_keys(section, corrosion_table),
                *(corrosion.findings if corrosion else ()),
            ]
        )
        loose = loose_plating(edges)
        of_additions = corrosion.table_findings if corrosion else ()
        return cls(
            layout,
            edges,
            stiffeners,
            cut_away,
            findings,
            loose,
            runs,
            hooked,
            corrosion,
            of_additions,
        )


def _with_slips(error: InputError, slips: Sequence[Finding]) -> InputError:
    return InputError(*error.problems, *(slip.text for slip in slips))
