"""The buckling of plates and longitudinals under hull girder stresses, by UR S11 and UR S11A.

Start at `s11.py` or `s11a.py`. Both divide the plating into `fields`, which give the `plates` and
`longitudinals` that are checked. Sizes are in mm and stresses in MPa.
"""
