"""Studies that run many analyses, such as comparisons, sweeps, sizing and Monte Carlo."""
