"""What the ship is: materials, profiles, panels, geometry and the division into elements."""
