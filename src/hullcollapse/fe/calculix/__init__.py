"""Write a model as a CalculiX input deck, run it, and read and cache the results."""
