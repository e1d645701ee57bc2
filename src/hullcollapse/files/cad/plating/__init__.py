"""From strips of points to the lines of panels."""
