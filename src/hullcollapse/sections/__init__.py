"""Where the steel is: laying out, joining, damage and section properties."""
