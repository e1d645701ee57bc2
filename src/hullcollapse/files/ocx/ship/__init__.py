"""What a model says of the ship as a whole: its main particulars and its compartments."""
