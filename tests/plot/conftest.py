import re
import subprocess

import pytest


@pytest.fixture
def pdflatex(needs):
    program = needs("pdflatex")

    def compiled(path):
        command = [program, "-interaction=nonstopmode", "-halt-on-error", path.name]
        done = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=120)
        log = done.stdout.decode(errors="replace")
        assert done.returncode == 0, log[-1500:]
        assert not re.search("Overfull|Missing character", log), log
        return path.with_suffix(".pdf")

    return compiled
