"""The browser editor. The server stores the section, and the page shows it and sends changes."""
