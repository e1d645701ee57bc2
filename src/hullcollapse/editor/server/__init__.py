"""The local HTTP server, which answers only the editor's page."""
