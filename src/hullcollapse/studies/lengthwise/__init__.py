"""Strength along the ship."""
