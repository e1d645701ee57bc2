"""The elastic stresses in each strake and stiffener, for the checks of stress and buckling."""
