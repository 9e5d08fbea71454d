"""The graph of a large map about which nothing is known but its successors."""
