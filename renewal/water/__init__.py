"""Water mains, pressure sewers and gravity sewers: one model, with a folder of data for each kind."""
