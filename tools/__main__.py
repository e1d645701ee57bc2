"""Make the manual's tables and pictures anew, from the running product."""

from tools import figures, listings
from tools.pages import DOCS, filled
from validation import evidence
from validation.references import VLCC

if not VLCC.exists():
    raise SystemExit(f"The validation page needs the VLCC's section, which is not at {VLCC}.")
for page in sorted(DOCS.glob("*.md")):
    page.write_text(filled(page.read_text("utf-8"), listings.TABLES | evidence.TABLES), "utf-8")
figures.draw_all(DOCS / "images")
