"""Treat girders and coamings that were drawn as panels as stiffeners."""
