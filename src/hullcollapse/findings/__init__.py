"""What a result tells its user besides its figures. It stays data until it is shown.

A warning says that the result may be wrong by an amount that matters. The rest are notes.
"""
