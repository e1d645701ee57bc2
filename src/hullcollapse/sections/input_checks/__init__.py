"""Find likely input errors: input that can be analysed, but is probably not what was meant."""
