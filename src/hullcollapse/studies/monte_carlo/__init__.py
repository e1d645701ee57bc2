"""Monte Carlo simulation of the ultimate moments and the probability of failure."""
