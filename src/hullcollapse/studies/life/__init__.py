"""Project the thicknesses forward in time, and find the age at which each criterion fails."""
