"""Checks of the hull girder at several stations along the ship."""
