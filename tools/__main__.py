"""Regenerate the manual's tables, command output and pictures by running the program."""

from tools import division_figure, figures, listings, scripts
from tools.pages import DOCS, PAGES, filled
from tools.transcripts import update_output
from validation import evidence
from validation.references import VLCC

if not VLCC.exists():
    raise SystemExit(f"The validation page needs the VLCC's section, which is not at {VLCC}.")
for page in PAGES:
    page.write_text(filled(page.read_text("utf-8"), listings.TABLES | evidence.TABLES), "utf-8")
    update_output(page)
figures.draw_all(DOCS / "images")
scripts.draw_all(DOCS / "images")
division_figure.draw(DOCS / "images")
