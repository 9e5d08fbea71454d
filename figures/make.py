"""Remake the figures by running the code of docs/gallery.md: `python figures/make.py [FOLDER]`."""

import contextlib
import re
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from gfgraph.plot.layout.graphviz_process import run_graphviz

GALLERY = Path(__file__).resolve().parent.parent / "docs" / "gallery.md"


def reduce_colours(picture: Image.Image) -> Image.Image:
    """Return the picture with a palette of at most 64 colours, which makes its file smaller.

    The commonest colours stay exact, or a pale blue would merge with the greys of the text.
    """
    pixels = np.asarray(picture.convert("RGB"), int)
    colours, where, counts = np.unique(
        pixels @ [2**16, 2**8, 1], return_inverse=True, return_counts=True
    )
    colours = colours[:, None] >> [16, 8, 0] & 255
    spread = picture.convert("RGB").quantize(48, Image.Quantize.MAXCOVERAGE).getpalette() or []
    kept = np.concatenate([colours[np.argsort(-counts)[:16]], np.reshape(spread, (-1, 3))[:48]])
    nearest = ((colours[:, None] - kept) ** 2).sum(axis=2).argmin(axis=1).astype(np.uint8)
    few = Image.fromarray(nearest[where].reshape(pixels.shape[:2]))
    few.putpalette(kept.ravel().tolist())
    return few


def main() -> None:
    """Write every figure of the gallery into the folder named, by default this script's own."""
    blocks = re.findall(r"^```python\n(.*?)^```$", GALLERY.read_text("utf-8"), re.M | re.S)
    with contextlib.chdir(sys.argv[1] if sys.argv[1:] else Path(__file__).parent):
        exec("\n".join(blocks), {})
        for file in Path().glob("*.png"):
            picture = Image.open(file)
            # 300 dots an inch are for print; a screen needs fewer.
            picture.thumbnail((picture.width * 2 // 3, picture.height), Image.Resampling.LANCZOS)
            reduce_colours(picture).save(file, optimize=True)
        dot = Path("small-sync-graphviz.dot")
        svg = run_graphviz(dot.read_text("utf-8"), "nop2", "svg")
        dot.with_suffix(".svg").write_bytes(svg.replace(b",Times", b",Times,serif"))


if __name__ == "__main__":
    main()
