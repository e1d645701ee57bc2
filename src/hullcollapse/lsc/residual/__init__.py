"""Welding residual stress, as a correction to finished curves (Li, Kim and Benson 2021b)."""
