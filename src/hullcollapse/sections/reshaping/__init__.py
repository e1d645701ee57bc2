"""Reshape a section, so that its joints hold and its stiffeners keep their places."""
