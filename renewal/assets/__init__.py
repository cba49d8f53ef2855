"""What every kind of asset gives the planner, and what the kinds share."""
