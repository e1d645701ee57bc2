"""Read a surveyor's table of thickness readings into the gaugings of a section."""
