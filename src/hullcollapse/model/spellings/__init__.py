"""Profiles and grades, as catalogues and yards write them."""
