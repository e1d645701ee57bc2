"""The validated input: the section and its parts, the ship, and the method options."""
