"""Overall buckling of the stiffened plating together with its transverse frames."""
