"""The families of curves, a file each. The registry finds every `Family` here."""
