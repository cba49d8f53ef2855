"""From the text of cells to values in the catalogue's types and units."""
