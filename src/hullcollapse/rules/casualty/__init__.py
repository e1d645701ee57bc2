"""Check a damaged or heeled ship, and find the highest sea that a load case can take."""
