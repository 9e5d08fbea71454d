"""The route for arbitrary and Markov switching."""
