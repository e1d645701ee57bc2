"""Give a sheet's cells their meaning: a record for each row, in our units."""
