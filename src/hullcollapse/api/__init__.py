"""The public functions, with a module for each kind of job.

Each function turns its keyword options into one `Method`, and calls the layer that does the work.
"""
