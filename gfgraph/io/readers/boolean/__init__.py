"""Read Boolean models. Each format is turned into rules, which the one grammar then parses."""
