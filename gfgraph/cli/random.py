"""The command `gfgraph random` draws a network. Its options serve `design` and `sweep` too."""

from __future__ import annotations

from typing import Annotated, Literal

import typer

from gfgraph.cli import options
from gfgraph.core.errors import InputError


def _refuse_ring(context: typer.Context, ring: str | None) -> None:
    """Raise `InputError` if --ring is given; Typer calls this with the option's value or None."""
    if ring is not None:
        raise InputError(
            f"`{context.info_name}` does not support --ring: it rests on bases and division, which "
            "only a field has; give --field in its place"
        )


def _refuse_no_agents(context: typer.Context, asked: bool) -> None:
    """Raise `InputError` if --no-agents is given; Typer calls this with the flag's value."""
    if asked:
        raise InputError(
            f"`{context.info_name}` does not support --no-agents: it makes networks of agents, not "
            "maps without agents"
        )


Agents = Annotated[int, typer.Option("--agents", metavar="N", help="The number of agents.")]
Dimension = Annotated[
    int, typer.Option("--dimension", metavar="M", help="The coordinates that each agent holds.")
]
Population = Annotated[
    Literal["any", "sync", "consensus"],
    typer.Option("--kind", help="Draw from all networks, or only from those that do this."),
]
Seed = Annotated[
    int | None,
    typer.Option("--seed", metavar="S", help="A seed gives the same draws on every machine."),
]
CyclicDimension = Annotated[
    int | None,
    typer.Option(
        "--cyclic-dimension",
        metavar="R",
        help="Draw only networks whose cyclic states form a space of dimension R; from R = 1 on, "
        "they do not die out.",
    ),
]
Output = Annotated[
    str | None,
    typer.Option(
        "--output", "-o", metavar="OUT", help="The system file; by default standard output."
    ),
]
# Other commands take these two, so they are refused with a reason.
Ring = Annotated[str | None, typer.Option("--ring", hidden=True, callback=_refuse_ring)]
NoAgents = Annotated[bool, typer.Option("--no-agents", hidden=True, callback=_refuse_no_agents)]


def command(
    field: options.FieldSize,
    agents: Agents,
    dimension: Dimension = 1,
    kind: Population = "any",
    seed: Seed = None,
    cyclic_dimension: CyclicDimension = None,
    modulus: options.Modulus = None,
    output: Output = None,
    ring: Ring = None,
    no_agents: NoAgents = False,
) -> None:
    """Draw a random network: any, one that synchronizes, or one that reaches consensus.

    This is `gfgraph random`, with the arguments of `random_network`; `field` and `modulus` are
    text. The system file goes to `output`, a .toml or .json path, or else to standard output.
    Without a `seed`, one is drawn and printed on standard error. `ring` and `no_agents` exist only
    for Typer to refuse. Bad input raises `InputError`.
    """
    from gfgraph.build.sampling import fresh_seed, random_network
    from gfgraph.core.files import output_format
    from gfgraph.core.numbers.field import make_field
    from gfgraph.io import system_text, write

    if output is not None:
        output_format(output, ("toml", "json"))
    chosen = fresh_seed() if seed is None else seed
    network = random_network(
        field=make_field(field, modulus),
        agents=agents,
        dimension=dimension,
        kind=kind,
        seed=chosen,
        cyclic_dimension=cyclic_dimension,
    )
    if output is None:
        print(system_text(network), end="", flush=True)
    else:
        write(network, output)
    if seed is None:
        options.print_to_stderr(f"The seed is {chosen}; --seed {chosen} gives this network again.")
    options.print_notes(network.notes, network)
