"""Welding residual stress, as a correction of finished curves (Li, Kim and Benson 2021)."""
