"""The page's way in, which is closed to anyone else."""
