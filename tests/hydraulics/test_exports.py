import importlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("package", ["hydraulics", "airvalve", "bearing", "budget", "outfall"])
def test_every_exported_name_is_in_its_manual_page(package):
    words = set(re.findall(r"\w+", (DOCS / f"{package}.md").read_text(encoding="utf-8")))
    assert set(importlib.import_module(package).__all__) - words == set()


def test_importing_the_formulas_does_not_load_scipy():
    code = "import sys, hydraulics; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
