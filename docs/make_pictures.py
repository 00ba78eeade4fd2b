"""Redraws the pictures of the README and the guides, by running the code that they show."""

import contextlib
import re
import runpy
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib
from PIL import Image

DOCS = Path(__file__).resolve().parent


def main() -> None:
    matplotlib.use("agg")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in ("pictures.md", "guides/oscillators.md"):
            page = (DOCS / name).read_text(encoding="utf-8")
            exec("\n".join(re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)), {})
            for command in re.findall(r"^\$ (eigenflow .*--plot .*)", page, re.M):
                subprocess.run([sys.executable, "-m", *shlex.split(command)], check=True)
        runpy.run_path(str(DOCS.parent / "examples" / "neurons.py"))
        for path in sorted(Path(folder).glob("*.png")):
            # A palette makes the file smaller, and an octree's keeps greys grey.
            with Image.open(path) as picture:
                few = picture.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
            few.save(DOCS / "images" / path.name, optimize=True)
            print(f"Wrote docs/images/{path.name}")


if __name__ == "__main__":
    main()
