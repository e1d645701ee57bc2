"""From a model to what CalculiX makes of it."""
