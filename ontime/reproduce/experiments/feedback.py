"""An extension: what feedback is worth, in misses and in transmissions."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ontime.model.channels import GilbertElliott
from ontime.model.limits import BEST
from ontime.model.schedulers import Blind, Scheduler
from ontime.reproduce.experiments.grids import scenario_at
from ontime.reproduce.experiments.policies import configured_policy
from ontime.reproduce.experiments.rates import exact
from ontime.support.aliases import Row, Settings

_SENDERS: dict[str, Scheduler] = {
    "mdp": "mdp",
    "edf": "edf",
    "blind": Blind(),
    "blind_best": Blind(BEST),
}


def miss_vs_delta(settings: Settings) -> pd.DataFrame:
    """The exact long run of `mdp`, `edf`, and `blind` at one stride and in its best slots.

    `burst` is missing for independent losses.
    """
    links = ("independent", "bursty")
    return pd.DataFrame(row for link in links for row in _rows(link, settings))


def _rows(link: str, settings: Settings) -> Iterator[Row]:
    for name, sender in _SENDERS.items():
        for delta in settings["delta"]:
            point, policy = settings[link] | {"delta": delta}, None
            scenario = scenario_at(point, settings["solver"])
            if "burst" in point:
                scenario = replace(scenario, channel=GilbertElliott(point["burst"]))
                if sender == "mdp":
                    policy = configured_policy(scenario, settings["solver"])
            result = exact(scenario, sender, policy, None)
            values = {key: getattr(result, key) for key in ("rate", "miss", "transmissions")}
            yield {"link": link, "scheduler": name} | point | values
