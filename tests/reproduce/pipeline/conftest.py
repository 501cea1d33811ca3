import pytest
from project import AWKWARD, Project


@pytest.fixture(scope="session")
def first_build(tmp_path_factory):
    """The whole workflow, run once on the tiny config, and what it printed."""
    project = Project.fresh(tmp_path_factory.mktemp("built") / AWKWARD)
    return project, project.run()


@pytest.fixture
def built(first_build):
    """Tests must leave it as it is."""
    return first_build[0]


@pytest.fixture
def project(built, tmp_path):
    return built.copy(tmp_path / AWKWARD)


@pytest.fixture
def new(tmp_path):
    return Project.fresh(tmp_path / AWKWARD)
