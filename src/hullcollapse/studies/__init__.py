"""Many analyses at once: comparisons, envelopes, sweeps and sampling."""
