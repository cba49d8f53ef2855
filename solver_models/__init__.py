"""The mathematics: arrays in, a choice and a bound out."""
