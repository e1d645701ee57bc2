"""Write the report of a section."""

import os
from pathlib import Path
from typing import Unpack

from hullcollapse.api.options import lists_options
from hullcollapse.elements.division import Structure
from hullcollapse.files.output import check_outputs
from hullcollapse.model.damage import Damage
from hullcollapse.model.method import Method, MethodOptions
from hullcollapse.model.section import Section
from hullcollapse.report.contents import gather
from hullcollapse.report.writing import report_format, write_contents
from hullcollapse.result import Result


@lists_options(Method)
def write_report(
    section: Section,
    path: str | os.PathLike[str],
    *,
    damage: str | Damage | None = None,
    rule: str | None = None,
    **options: Unpack[MethodOptions],
) -> Result:
    """Analyse and check a section, and write the report as a web page or a workbook.

    The report's verdict is that of `check` with the same `rule` and options.

    Parameters
    ----------
    section : Section
        The cross-section.
    path : str | PathLike
        The file to write. Its name must end in .html or .xlsx.
    damage : str | Damage, optional
        A damage case, or the name of one of the section's cases. By default the section is intact.
    rule : str, optional
        The rule to check against, as for `check`.
    **options
        Method options, which are the fields of `Method`. They override those of the section.

    Returns
    -------
    Result
        The main analysis of the report.

    Raises
    ------
    InputError
        If the section or an option is invalid, or the file cannot be written.

    Examples
    --------
    >>> import hullcollapse as hc
    >>> result = hc.write_report(hc.example("box-girder"), "box.xlsx")
    >>> round(result.sagging.ultimate_moment_kNm)
    22177
    """
    report_format(Path(path))
    check_outputs([Path(path)], [])
    contents = gather(Structure(section), Method(**options), damage, rule)
    write_contents(contents, Path(path))
    return contents.result
