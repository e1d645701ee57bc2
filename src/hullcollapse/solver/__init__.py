"""Smith's method on plain arrays. `smith.py` is the interface, and `kernel.py` the inner loop."""
