"""What is modelled: a cut through the steel, drawn out from one mid-span to the next."""
