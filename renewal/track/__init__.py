"""Railway track, which ages by the gross tonnage that it carries."""
