"""Smith's method on plain arrays."""
