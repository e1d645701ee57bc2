"""Read the lines, labels and blocks that a CAD program would show, and skip hidden entities."""
