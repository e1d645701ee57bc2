"""The editor in the browser. The server holds the section; the page shows it and sends changes."""
