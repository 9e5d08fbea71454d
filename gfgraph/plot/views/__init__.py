"""The views, which choose what a figure shows.

Each offers candidates, best first, and the first that fits the page is drawn.
"""
