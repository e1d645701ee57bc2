"""One module for each command. Slow imports are delayed until the command runs."""
