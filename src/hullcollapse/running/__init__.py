"""Run a study in numbered chunks, on several cores or a cluster, and resume it later."""
