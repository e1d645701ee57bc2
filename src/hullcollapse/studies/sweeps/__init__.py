"""Parameter sweeps over a grid of variants of one section."""
