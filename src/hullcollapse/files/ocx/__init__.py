"""Cut a section from a model in the Open Class 3D Exchange format."""
