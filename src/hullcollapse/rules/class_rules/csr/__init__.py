"""The IACS Common Structural Rules for bulk carriers and oil tankers. Start at `rule.py`."""
