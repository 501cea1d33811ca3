import re
import shlex
import shutil

import pytest
from project import ROOT

import ontime
from ontime.cli.main import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
NEEDS_A_BUILD = re.compile("reproduce|--dir|my_link")
SHOWN = re.findall(r"^ontime (.*)", TEXT, re.M) + re.findall(r"\| `ontime (.*)` \|$", TEXT, re.M)
COMMANDS = [command for command in dict.fromkeys(SHOWN) if not NEEDS_A_BUILD.search(command)]


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    for folder in ("examples", "results"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_a_documented_command_works(command):
    assert main(shlex.split(command, comments=True)) == 0


def test_the_documented_output_is_what_is_printed(capsys):
    ((command, output),) = re.findall(r"^\$ ontime (.*?)\n(.*?)```", TEXT, re.M | re.S)
    main(shlex.split(command))
    assert capsys.readouterr().out == output


def test_the_readme_counts_the_claims_as_the_audit_does():
    holds = ontime.read_table("claims").eval("verdict == 'holds'")
    counts = holds.groupby(ontime.read_table("claims")["kind"]).agg(["sum", "size"])
    assert "{} of [its {} checkable statements]".format(*counts.loc["statement"]) in TEXT
    assert "{} of [our own {} probes]".format(*counts.loc["probe"]) in TEXT


def test_the_readmes_python_runs(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    (program,) = re.findall(r"```python\n(.*?)```", PAGES[0].read_text(encoding="utf-8"), re.S)
    names = {"ontime": ontime}
    exec(program, names)
    assert names["table"].attrs["target"] == 5


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r'(?:\]\(|src=")(?!https:)([^)#"]*)#?([^)"]*)', text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"
