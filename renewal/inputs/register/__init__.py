"""Checks and guesses that look at whole tables: the network, and what is missing from it."""
