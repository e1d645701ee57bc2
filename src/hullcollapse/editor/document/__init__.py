"""The section being edited: its source, its undo history, saving and recovery."""
