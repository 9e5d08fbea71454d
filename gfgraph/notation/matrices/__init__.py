"""Find the matrices in a text, choose one, and decide its field. The entry point is `text`."""
