"""Run the finite strips in the background, while the section is being edited."""
