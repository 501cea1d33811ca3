"""An extension: what feedback is worth, in misses and in transmissions."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from ontime.model.channels import GilbertElliott
from ontime.reproduce.experiments.grids import scenario_at
from ontime.reproduce.experiments.policies import configured_policy
from ontime.reproduce.experiments.rates import exact
from ontime.support.aliases import Row, Settings


def miss_vs_delta(settings: Settings) -> pd.DataFrame:
    """The exact long run of `mdp`, `edf` and `blind`. `burst` is missing for independent losses."""
    links = ("independent", "bursty")
    return pd.DataFrame(row for link in links for row in _rows(link, settings))


def _rows(link: str, settings: Settings) -> Iterator[Row]:
    for scheduler in ("mdp", "edf", "blind"):
        for delta in settings["delta"]:
            point, policy = settings[link] | {"delta": delta}, None
            scenario = scenario_at(point, settings["solver"])
            if "burst" in point:
                scenario = replace(scenario, channel=GilbertElliott(point["burst"]))
                if scheduler == "mdp":
                    policy = configured_policy(scenario, settings["solver"])
            result = exact(scenario, scheduler, policy, None)
            values = {name: getattr(result, name) for name in ("rate", "miss", "transmissions")}
            yield {"link": link, "scheduler": scheduler} | point | values
