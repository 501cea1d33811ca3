"""`ontime policy`: the paper's policy, as a few rules."""

import warnings
from dataclasses import asdict, replace
from typing import Any

from ontime.cli import output
from ontime.cli.run import describing, inputs
from ontime.errors import OntimeWarning
from ontime.model.policy import rules_of
from ontime.model.policy_rules import as_text, shorten
from ontime.theory.extensions.cost_of_caps import warn_of_caps
from ontime.theory.paper.algorithm_1 import solve


def run(as_json: bool, **given: Any) -> None:
    scenario = replace(inputs.scenario(given), channel=None)
    if given["channel"]:
        message = "the paper's policy knows nothing of bursts, so only the channel's p is used"
        warnings.warn(message, OntimeWarning, stacklevel=1)

    rules = rules_of(solve(scenario), scenario.delta)
    if as_json:
        output.echo_json(asdict(scenario) | {"rules": list(map(asdict, rules))})
    else:
        heading = describing.scenario(scenario, given["slot"])
        output.echo(f"{heading}\n\n{as_text(shorten(rules))}")
    warn_of_caps(scenario, "mdp")
