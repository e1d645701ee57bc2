"""Turn traced strips of plating into the lines of panels."""
