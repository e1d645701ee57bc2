"""What can be analysed, but is probably not what was meant."""
