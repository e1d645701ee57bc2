"""The results of the keys: the drawing, the strength, and the messages with their cells."""
