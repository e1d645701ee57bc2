"""Read a model's main particulars and its compartments."""
