"""The command `gfgraph draw`, which writes one figure."""

from __future__ import annotations

from dataclasses import replace
from typing import Annotated

import typer

from gfgraph.cli import options
from gfgraph.core.errors import InputError
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.plot.option_types import DEFAULT_DPI, DEFAULT_TIME_LIMIT, ColorBy, Labels, Layout, View

MoreFiles = Annotated[
    list[str] | None,
    typer.Argument(metavar="[FILE]...", help="More systems, for a plate with a panel for each."),
]
ViewName = Annotated[
    View, typer.Option("--view", help="The kind of figure; auto picks a readable one.")
]
LayoutName = Annotated[
    Layout,
    typer.Option(
        "--layout", help="How states or agents are placed; all but radial are Graphviz's."
    ),
]
Width = Annotated[
    str | None,
    typer.Option(
        "--width",
        metavar="WIDTH",
        help="column (8.5 cm), double (17.5 cm), or a number of cm; by default column if enough.",
    ),
]
FontSize = Annotated[
    float | None,
    typer.Option(
        "--font-size",
        metavar="PT",
        help="In points, from 6 to 24; by default 8 in the theme paper.",
    ),
]
Theme = Annotated[
    str, typer.Option("--theme", metavar="THEME", help="paper, slides, dark, or your FILE.toml.")
]
Transparent = Annotated[
    bool, typer.Option("--transparent", help="Leave the background transparent.")
]
Colouring = Annotated[
    ColorBy, typer.Option("--color-by", "--colour-by", help="What a state's colour shows.")
]
Math = Annotated[
    bool, typer.Option("--math", help="Typeset $...$ in titles and names as mathematics.")
]
Positions = Annotated[
    str | None,
    typer.Option("--positions", metavar="X,Y;...", help="Each agent's place in the topology."),
]
Greyscale = Annotated[bool, typer.Option("--greyscale", "--grayscale", help="Use no colour.")]
LabelStyle = Annotated[Labels, typer.Option("--labels", help="How states are written.")]
EveryState = Annotated[
    bool, typer.Option("--every-state", help="Draw all states, on a page as large as they need.")
]
Highlight = Annotated[
    list[str] | None,
    typer.Option("--highlight", metavar="STATE", help="Mark this state; may be repeated."),
]
Title = Annotated[str | None, typer.Option("--title", metavar="TEXT", help="Your own title.")]
NoTitle = Annotated[bool, typer.Option("--no-title", help="Leave out the title.")]
NoLegend = Annotated[bool, typer.Option("--no-legend", help="Leave out the legend.")]
Steps = Annotated[int | None, typer.Option("--steps", metavar="T", help="The last time to show.")]
Dpi = Annotated[float, typer.Option("--dpi", metavar="DPI", help="The resolution of a PNG or GIF.")]
TimeLimit = Annotated[
    float, typer.Option("--time-limit", metavar="SECONDS", help="The time allowed to Graphviz.")
]


@options.with_source
def command(
    source: options.Source,
    output: options.Output,
    more_files: MoreFiles = None,
    view: ViewName = "auto",
    layout: LayoutName = "radial",
    positions: Positions = None,
    start: options.Start = None,
    steps: Steps = None,
    modes: options.Modes = None,
    width: Width = None,
    font_size: FontSize = None,
    theme: Theme = "paper",
    transparent: Transparent = False,
    color_by: Colouring = "set",
    greyscale: Greyscale = False,
    labels: LabelStyle = "auto",
    every_state: EveryState = False,
    highlight: Highlight = None,
    title: Title = None,
    math: Math = False,
    no_title: NoTitle = False,
    no_legend: NoLegend = False,
    dpi: Dpi = DEFAULT_DPI,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    budget: options.Budget = DEFAULT_BUDGET_SECONDS,
) -> None:
    """Draw a figure as .pdf, .svg, .png, .eps, .gif, .tex (TikZ) or .dot.

    This is `gfgraph draw`. It writes the figure of the system in `source` to the path `output`,
    whose extension gives the format, and prints a line about it. Each path in `more_files` is read
    with the same flags, and adds a panel. The other arguments are the options of `gfgraph.plot`, as
    typed: `start` and each `highlight` like "2,2,4", `modes` like "1,2,2" (counted from 1),
    `positions` like "0,0; 1,0", and `width` as "column", "double" or centimetres. `font_size` is in
    points, and `time_limit` (for Graphviz) and `budget` in seconds. Raises `InputError` for bad
    input, and `LimitError` if the view cannot be drawn.
    """
    from gfgraph.plot.writers.output import write_figure

    if no_title and title is not None:
        raise InputError("give either --title or --no-title, not both")
    files = [source.file, *(more_files or ())]
    for file in files:
        options.protect_input(file, output)
    networks = [replace(source, file=file).network() for file in files]

    def parse_state(text: str | None) -> list[int] | None:
        """Read a state that must be the same in all the systems, as a label or digits may not."""
        state, *others = (options.parse_state(text, network) for network in networks)
        if any(other != state for other in others):
            raise InputError(f"the systems do not number the state {text} alike; draw them apart")
        return state

    chosen = {
        "start": parse_state(start),
        "steps": steps,
        "modes": options.parse_mode_list(modes, networks[0]),
        "width": width,
        "font_size": font_size,
        "greyscale": greyscale,
        "labels": labels,
        "highlight": [parse_state(state) for state in highlight or ()],
        "title": not no_title if title is None else title,
        "legend": not no_legend,
        "budget": budget,
        "theme": theme,
        "transparent": transparent,
        "color_by": color_by,
        "math": math,
        "positions": None if positions is None else _parse_positions(positions),
        "layout": layout,
        "time_limit": time_limit,
        "every_state": every_state,
    }
    written = write_figure(networks if more_files else networks[0], output, view, dpi, chosen)
    for network in networks:
        options.print_notes(network.notes, network)
    for message in written.notes:
        options.print_to_stderr(message)
    print(f"Drew the {written.view} view ({written.summary}) in {output}.")


def _parse_positions(text: str) -> list[tuple[float, float]]:
    """Read the text of `--positions`, such as `0,0; 1,0`, as an (x, y) pair for each agent.

    It raises `InputError` unless each part between semicolons is two numbers parted by a comma. The
    number of pairs is not checked here.
    """
    try:
        pairs = (place.split(",") for place in text.strip("; ").split(";"))
        return [(float(x), float(y)) for x, y in pairs]
    except ValueError:
        # It loads NumPy, which --help can spare.
        from gfgraph.core.numbers.integers import format_value

        raise InputError(
            f'--positions needs x,y for each agent, such as "0,0; 1,0; 0.5,1", '
            f"not {format_value(text)}"
        ) from None
