"""Turn the lines of a 3D model or a drawing into a section that a person can edit."""
