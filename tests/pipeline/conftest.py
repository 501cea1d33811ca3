import shutil

import pytest
from project import Project


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The whole workflow, run once on the tiny config. Tests must leave it as it is."""
    project = Project.fresh(tmp_path_factory.mktemp("built") / "un projet à moi")
    project.run()
    return project


@pytest.fixture
def project(built, tmp_path):
    return Project(shutil.copytree(built.path, tmp_path / "copy"))
