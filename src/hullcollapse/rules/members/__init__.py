"""The criteria that are applied to every strake and stiffener: stress and buckling."""
