"""Results as HTML: the report's page, and a notebook's output."""
