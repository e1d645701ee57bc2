"""What a model says that its members are made of: materials, profiles and thicknesses."""
