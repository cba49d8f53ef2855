"""Questions asked of a plan: against what, at which budget, why, how surely, and what next year."""
