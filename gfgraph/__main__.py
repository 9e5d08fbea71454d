"""Run the command line as `python -m gfgraph`."""

from gfgraph.cli import main

if __name__ == "__main__":
    main()
