"""The comparison of the ultimate moment under shear with CalculiX."""
