import re
import shlex
import shutil

import pytest
from project import ROOT

from ontime.cli.main import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
NEEDS_A_BUILD = re.compile("reproduce|--dir|my_link")
COMMANDS = [c for c in re.findall(r"^ontime (.*)", TEXT, re.M) if not NEEDS_A_BUILD.search(c)]


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    for folder in ("examples", "results"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_documented_command_works(command):
    assert main(shlex.split(command, comments=True)) == 0


def test_the_documented_output_is_what_is_printed(capsys):
    ((command, output),) = re.findall(r"^\$ ontime (.*?)\n(.*?)```", TEXT, re.M | re.S)
    main(shlex.split(command))
    assert capsys.readouterr().out == output


def test_the_readme_counts_the_claims_as_the_audit_does():
    audit = (ROOT / "results" / "claims.md").read_text(encoding="utf-8")
    holding, total = re.search(r"Holds: (\d+) of (\d+)", audit).groups()
    assert f"{holding} of [{total} checks]" in TEXT


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r'(?:\]\(|src=")(?!https:)([^)#"]+)', text):
        assert (page.parent / target).exists(), target
