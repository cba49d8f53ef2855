"""Options, rules, the search for a plan and its evaluation, for every kind of asset alike."""
