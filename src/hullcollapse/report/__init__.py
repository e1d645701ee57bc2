"""Present results: as terminal tables, JSON, plots, an HTML report and a workbook."""
