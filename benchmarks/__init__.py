"""Speed and memory, against OpenSees. Run `python -m benchmarks`."""
