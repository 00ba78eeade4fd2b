"""Run the experiments behind a page of docs/, and rewrite its tables and pictures."""

import argparse
import sys
import time
from importlib import import_module
from pathlib import Path

# For each page, the module of each experiment. They are imported on use, so that the processes in
# which memory is measured stay small.
EXPERIMENTS = {
    "performance": {
        name: name for name in ("series", "answers", "speed", "threads", "scaling", "waits")
    },
    "measured-data": dict.fromkeys(
        ("samples", "harder", "controls", "jumps", "records", "times"), "outcomes"
    )
    | {"rules": "rules", "numbers": "numbers"},
    "phases": {"accuracy": "accuracy", "rhythms": "rhythms", "speed": "speed"},
    "chaos": dict.fromkeys(("maps", "controls", "flows"), "bounds"),
    "series": dict.fromkeys(
        ("sealed", "survey", "kinds", "flows", "controls", "resonances"), "outcomes"
    ),
    "files": {"reading": "reading"},
    "results": {"verdicts": "verdicts"},
    "paper": {
        "cycle": "circle",
        "methods": "circle",
        "noise": "circle",
        "torus": "torus",
        "shift": "shift_table",
        "times": "running_times",
        "edges": "edge_flow",
        "spheres": "sphere_times",
    },
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", choices=EXPERIMENTS)
    parser.add_argument("names", nargs="*", metavar="NAME", help="experiments; all by default")
    parser.add_argument(
        "--rows", metavar="TEXT", help="only the rows of a speed table with this in their name"
    )
    parser.add_argument(
        "--quick", action="store_true", help="try the speed tables on small samples; write nothing"
    )
    arguments = parser.parse_args()
    page, modules = arguments.page, EXPERIMENTS[arguments.page]
    if unknown := [name for name in arguments.names if name not in modules]:
        parser.error(f"there is no experiment {unknown[0]!r}; choose from {', '.join(modules)}")

    # The experiments draw the samples that the tests do.
    sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
    from section import Section

    failures = 0
    for name in arguments.names or modules:
        section, start = (
            Section(page, name, arguments.rows, arguments.quick),
            time.perf_counter(),
        )
        getattr(import_module(f"{page.replace('-', '_')}.{modules[name]}"), name)(section)
        if arguments.rows is None and not arguments.quick:
            section.write()
        failures += section.failures
        print(f"## {name} ({time.perf_counter() - start:.1f} s)\n\n{section.text()}\n", flush=True)
    if failures:
        print(f"Checks that failed: {failures}", file=sys.stderr)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
