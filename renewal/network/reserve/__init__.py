"""What rings are worth: the chance that a vertex is cut off from the entry of its ring block."""
