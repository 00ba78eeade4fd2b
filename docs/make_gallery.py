"""Run the commands of gallery.md on a folder of its data files, and keep their pictures."""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).resolve().parent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if not folder.is_dir():
        parser.error(f"{folder} is no folder")
    page = (DOCS / "gallery.md").read_text(encoding="utf-8").replace("\\\n", "")
    with tempfile.TemporaryDirectory() as scratch:
        for command, name in re.findall(r"^\$ (eigenflow .*--plot) +(\S+)$", page, re.MULTILINE):
            drawn = Path(scratch, name)
            arguments = [sys.executable, "-m", *shlex.split(command), drawn]
            if status := subprocess.run(arguments, cwd=folder).returncode:
                sys.exit(status)
            # A palette makes the file smaller, and an octree's keeps greys grey.
            with Image.open(drawn) as picture:
                small = picture.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
            small.save(DOCS / "images" / f"gallery-{name}", optimize=True)


if __name__ == "__main__":
    main()
