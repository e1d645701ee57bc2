"""The class rules. Each `Rule` in a module or folder here is found without being listed."""
