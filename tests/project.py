"""A copy of the project to run Snakemake in."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
TINY = ROOT / "tests" / "tiny.yaml"
AWKWARD = "Zoë's Papers (new) [2]"


@dataclass
class Project:
    path: Path

    @classmethod
    def fresh(cls, path):
        for folder in ("article", "ontime", "scripts", "workflow"):
            shutil.copytree(ROOT / folder, path / folder)
        for file in (ROOT / "config.yaml", ROOT / "environment.yml", TINY):
            shutil.copy(file, path)
        (path / ".venv").symlink_to(sys.prefix)  # so Python's path is as awkward as the project's
        return cls(path)

    def copy(self, path):
        return Project(shutil.copytree(self.path, path, symlinks=True))

    def command(self, *arguments):
        python = self.path / ".venv" / Path(sys.executable).relative_to(sys.prefix)
        return [python, "-m", "snakemake", "--configfile", "tiny.yaml", "-c2", *arguments]

    def run(self, *arguments, status=0, **environment):
        done = subprocess.run(
            self.command(*arguments),
            cwd=self.path,
            env=os.environ | environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    def jobs(self, *arguments, **environment):
        """The jobs of a run, as 'rule' or 'rule/short name'."""
        said = self.run("--printshellcmds", *arguments, **environment)  # Snakemake's full output
        found = re.findall(r"log: .*logs/(.*)\.log", said)
        return {re.sub(r"(/...\d\d)_.*", r"\1", name) for name in found}

    def stale(self, *arguments, **environment):
        return self.jobs("--dry-run", *arguments, **environment)

    def edit(self, name, old="", new=""):
        """Replace some text in a file, or else add a comment to it."""
        text = (self.path / name).read_text(encoding="utf-8")
        assert old in text
        (self.path / name).write_text(
            text.replace(old, new) if old else text + "# edited\n", "utf-8"
        )

    def products(self, folder="."):
        base = self.path / folder
        files = [
            p for kind in ("results", "figures") for p in (base / kind).rglob("*") if p.is_file()
        ]
        return {
            str(p.relative_to(base)): p.read_bytes() for p in files if p.name != "provenance.json"
        }
