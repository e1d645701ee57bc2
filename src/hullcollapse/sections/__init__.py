"""The geometry of a section: layout, joints, corrosion additions, damage and section properties."""
