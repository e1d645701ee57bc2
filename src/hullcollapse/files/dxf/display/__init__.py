"""What a CAD program shows of a drawing: its lines, labels and blocks, less all that is hidden."""
