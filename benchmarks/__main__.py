"""Run every benchmark, or those named: `python -m benchmarks [NAME ...]`."""

import sys
from importlib import import_module

NAMES = ("engines", "commands", "gis_import", "on_demand", "premium", "routes")

if __name__ == "__main__":
    for name in sys.argv[1:] or NAMES:
        if name not in NAMES:
            sys.exit(f"no benchmark '{name}'; there are {', '.join(NAMES)}")
        print(f"\n## {name}")
        import_module(f"benchmarks.{name}").main()
