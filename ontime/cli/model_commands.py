"""`ontime rate`, `simulate` and `policy`: questions about a modelled link."""

import warnings
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

import click

from ontime.cli import answers, doppler_options, inputs, options, output
from ontime.errors import OntimeWarning
from ontime.model import limits
from ontime.support.text.formatting import counted

if TYPE_CHECKING:
    from ontime.model.schedulers import Scheduler


@options.long_command
@options.together(options.link, options.bursts, options.schedule())
@options.number("--packets", limits.PACKETS, "M; the long run if not given.")
@options.answers
@doppler_options.refused
def rate(packets: int | None, **given: Any) -> None:
    """Compute the exact on-time rate."""
    scenario = inputs.scenario(given)

    from ontime.theory import rates

    def ask(scheduler: "Scheduler") -> answers.Row:
        result = rates.rate(scenario, scheduler, packets, survival=given["survival"])
        return asdict(result) | answers.copies(scenario, scheduler)

    rows = answers.collect(given, asdict(scenario) | {"packets": packets}, ask)
    heading = (
        f"{output.describe(scenario)}, {counted(packets, 'packet') if packets else 'long run'}"
    )
    answers.show(rows, heading, [("rate", *answers.SHARES), answers.OUTAGES], given["as_json"])


@options.long_command
@options.together(options.link, options.bursts, options.schedule())
@options.number("--packets", limits.PACKETS, "M, the packets in each run.", required=True)
@options.number("--replications", limits.REPLICATIONS, "Independent runs.", default=20)
@options.number("--seed", limits.SEED, "The same seed gives the same result.", default=0)
@doppler_options.accepted
@options.answers
def simulate(packets: int, replications: int, seed: int, **given: Any) -> None:
    """Simulate the protocol, with a 95% interval for the rate."""
    scenario = doppler_options.scenario(given)

    from ontime.simulation.simulate import simulate

    def ask(scheduler: "Scheduler") -> answers.Row:
        runs = {"replications": replications, "seed": seed, "survival": given["survival"]}
        result = simulate(scenario, scheduler, packets, **runs)
        return asdict(result) | answers.copies(scenario, scheduler)

    rows = answers.collect(given, asdict(scenario) | {"seed": seed}, ask)
    heading = (
        f"{output.describe(scenario)}, {replications:,} runs of {packets:,} packets, seed {seed}"
    )
    shown = ("rate", "ci_low", "ci_high", *answers.SHARES)
    answers.show(rows, heading, [shown, answers.OUTAGES], given["as_json"])


@click.command()
@options.together(options.link, options.channel, options.schedule(), options.as_json)
@doppler_options.refused
def policy(as_json: bool, **given: Any) -> None:
    """Show the paper's optimal policy.

    A packet's state i counts the slots from its first possible slot to its target slot.
    """
    scenario = replace(inputs.scenario(given), channel=None)
    if given["channel"]:
        message = "the paper's policy knows nothing of bursts, so only the channel's p is used"
        warnings.warn(message, OntimeWarning, stacklevel=1)

    from ontime.model.policy import rules_of
    from ontime.model.policy_rules import as_text, shorten
    from ontime.theory.extensions.cost_of_caps import warn_of_caps
    from ontime.theory.paper.algorithm_1 import solve

    rules = rules_of(solve(scenario), scenario.delta)
    if as_json:
        output.echo_json(asdict(scenario) | {"rules": list(map(asdict, rules))})
    else:
        output.echo(f"{output.describe(scenario)}\n\n{as_text(shorten(rules))}")
    warn_of_caps(scenario, "mdp")
