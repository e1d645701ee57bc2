"""Hulls on flexible frames, by finite strips and by Smith's method."""
