"""What the graph route learns by stepping a few states, where they are too many to enumerate."""
