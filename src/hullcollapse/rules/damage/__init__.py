"""A class rule's residual strength checks, for its own damage and for the user's."""
