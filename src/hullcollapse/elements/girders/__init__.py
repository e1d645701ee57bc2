"""Girders and coamings that were drawn as panels, and are stiffeners."""
