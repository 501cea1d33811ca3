import re
import subprocess
import sys

import pytest
from project import ROOT

from ontime.cli.main import main, ontime


@pytest.mark.parametrize("name", ontime.commands)
def test_help_lists_each_option_once_and_no_more_than_20_together(capsys, name):
    assert main([name, "--help"]) == 0
    sections = re.split(r"(?m)^\w.*:$", capsys.readouterr().out)[1:]
    listed = [re.findall(r"(?m)^  (?:-\w, )?(--[\w-]+)", section) for section in sections]
    options = [p for p in ontime.commands[name].params if not getattr(p, "hidden", True)]
    assert sorted(flag for flags in listed for flag in flags) == sorted(
        ["--help", *(next(o for o in option.opts if o[1] == "-") for option in options)]
    )
    assert max(map(len, listed)) <= 20


def test_help_loads_no_slow_library():
    program = "import sys, ontime.cli.main as m; m.main(['design', '-h']); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert "--availability" in done.stdout
    assert not {"numpy", "pandas", "numba"} & set(done.stdout.split())
