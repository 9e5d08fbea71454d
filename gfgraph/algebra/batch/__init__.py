"""The algebra route for thousands of small matrices at once."""
