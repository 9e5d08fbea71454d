"""The second route for rules: it asks a SAT solver for long paths, and never lists all states.

In this package a state is a `bytes` with one element for each variable. An argument `check_time` is
a function that is called often, and raises NotComputed once the budget is spent.
"""
