"""What a failure log says: rates, repair times, forecasts and test plans."""
