"""What the user states, checked: the section and its parts, the ship, the method."""
