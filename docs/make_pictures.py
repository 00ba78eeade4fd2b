"""Redraws the pictures of pictures.md and of the README, by running the code that they show."""

import contextlib
import re
import runpy
import tempfile
from pathlib import Path

import matplotlib
from PIL import Image

DOCS = Path(__file__).resolve().parent


def main() -> None:
    matplotlib.use("agg")
    page = (DOCS / "pictures.md").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        exec("\n".join(re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)), {})
        runpy.run_path(str(DOCS.parent / "examples" / "neurons.py"))
        for path in sorted(Path(folder).glob("*.png")):
            # A palette makes the file smaller, and an octree's keeps greys grey.
            with Image.open(path) as picture:
                few = picture.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
            few.save(DOCS / "images" / path.name, optimize=True)
            print(f"Wrote docs/images/{path.name}")


if __name__ == "__main__":
    main()
