"""The second route for rules: ask a SAT solver for long paths, and never list all states."""
