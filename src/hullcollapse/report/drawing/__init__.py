"""The drawing of a section, for plots and HTML: its lines, its callouts and their layout."""
