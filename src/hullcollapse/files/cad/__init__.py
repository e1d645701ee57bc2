"""From the lines that a model or a drawing gives, to a section that a person can edit."""
