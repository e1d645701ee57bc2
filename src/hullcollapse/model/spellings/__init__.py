"""Parsers for profiles and steel grades, as catalogues and shipyards write them."""
