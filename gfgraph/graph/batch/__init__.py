"""The graph route for thousands of small matrices at once."""
