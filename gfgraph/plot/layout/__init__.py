"""Where the states of a graph go."""
