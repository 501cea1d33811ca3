"""`ontime rate`: each scheduler's exact result."""

from dataclasses import asdict
from typing import Any

from ontime.cli.run import answers, describing, inputs
from ontime.model.schedulers import Scheduler
from ontime.support.text.formatting import counted
from ontime.theory import rates


def run(packets: int | None, **given: Any) -> None:
    scenario = inputs.scenario(given)

    def ask(scheduler: Scheduler) -> answers.Row:
        result = rates.rate(scenario, scheduler, packets, survival=given["survival"])
        return asdict(result) | answers.copies(scenario, scheduler)

    rows = answers.collect(given, asdict(scenario) | {"packets": packets}, ask)
    heading = (
        f"{describing.scenario(scenario)}, {counted(packets, 'packet') if packets else 'long run'}"
    )
    answers.show(rows, heading, [("rate", *answers.SHARES), answers.OUTAGES], given["as_json"])
