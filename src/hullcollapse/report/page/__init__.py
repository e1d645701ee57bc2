"""Results as HTML: the report, and the output in a notebook."""
