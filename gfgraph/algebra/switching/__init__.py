"""The route for arbitrary switching."""
