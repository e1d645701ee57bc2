from pathlib import Path


def wrote(target: Path) -> str:
    """Return the message that a command prints after it has written a section."""
    # Before the full stop, "." would read as the parent folder.
    return f"Wrote {target if target.name.strip('.') else target.resolve()}."
