"""From a grid of cells to a table in the catalogue's columns."""
