"""What the ship is: materials, profiles, panels and their geometry."""
