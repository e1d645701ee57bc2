"""Import a section from a DXF drawing, and write a section as one."""
