"""What the keys give: the drawing, the strength, and the faults at their cells."""
