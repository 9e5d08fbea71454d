"""Put a sweep's chart in a file."""

from gfgraph.core.files import PathLike
from gfgraph.plot import save
from gfgraph.plot.choices import PICTURES, Swept

FORMATS = PICTURES


def write_sweep(result: Swept, path: PathLike) -> None:
    save(result, path, width="double")
