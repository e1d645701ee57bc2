"""The entries of a report's title block."""

from hullcollapse.model.section import Section
from hullcollapse.model.title_block import TitleBlock


def title_entries(section: Section) -> dict[str, str]:
    """Return the text under each heading. An entry that was not given is blank, to be filled in."""
    block = section.title_block or TitleBlock()
    return {key.replace("_", " ").capitalize(): text or "" for key, text in block}


def page_footer(section: Section) -> str:
    """Identify the report in one line, for the foot of each printed page."""
    block = section.title_block or TitleBlock()
    parts = [
        block.project,
        section.name,
        block.frame and f"frame {block.frame}",
        block.revision and f"revision {block.revision}",
    ]
    return " · ".join(part if len(part) <= 45 else f"{part[:44]}…" for part in parts if part)
