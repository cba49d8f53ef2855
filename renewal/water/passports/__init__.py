"""Ranking passports: points by factor, thresholds of failure rate, and verdicts."""
