"""Apply the criteria to the load cases, and find the greatest loads that they permit."""
