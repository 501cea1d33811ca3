"""Every use of Snakemake's `workflow` object, whose attributes a new version may take away.

Each function then gives the answer that leaves Snakemake to its ordinary behaviour.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any


def is_main_process(workflow: Any) -> bool:
    """False in the Snakemake that runs one job on a cluster's node."""
    return getattr(workflow, "is_main_process", True)


def is_module(workflow: Any) -> bool:
    """Whether another workflow includes this one."""
    with suppress(AttributeError):
        return not workflow.modifier.is_main_snakefile()
    return False


def only_touches(workflow: Any) -> bool:
    """Whether this run is `snakemake --touch`."""
    return getattr(workflow, "touch", False)


def wants_full_output(workflow: Any) -> bool:
    """Whether this is a dry run, or the user has said how much Snakemake should print."""
    with suppress(AttributeError):
        asked = workflow.output_settings
        return bool(asked.dryrun or asked.verbose or asked.quiet or asked.printshellcmds)
    return True


def conda_folder(workflow: Any) -> Path | None:
    """The folder that holds the jobs' conda environments, or None without --sdm conda."""
    with suppress(AttributeError):
        asked = workflow.deployment_settings
        if any(method.name == "CONDA" for method in asked.deployment_method):
            return Path(asked.conda_prefix or ".snakemake/conda").absolute()
    return None


def config_as_typed(
    workflow: Any, config: Mapping[str, Any]
) -> tuple[Sequence[Path], Sequence[str]] | None:
    """The files of --configfile and the words of --config, if `config` came from those alone."""
    with suppress(AttributeError):
        given = workflow.config_settings
        if config == given.overwrite_config:
            return given.configfiles, given.config_args or []
    return None


def use_cores_by_default(workflow: Any, cores: int) -> None:
    """Use these cores unless the user names some. A default profile would override the user's."""
    with suppress(AttributeError):
        resources = workflow.resource_settings
        if resources.cores is None and resources.nodes is None:
            workflow.register_resource("_cores", cores)
            resources.cores = cores
