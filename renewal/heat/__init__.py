"""District heating: reliability after SP 124.13330.2012, and the hydraulics of rings."""
