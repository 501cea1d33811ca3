"""Every figure: its name, the functions that make it, and its caption."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Entry:
    stem: str
    plot: str  # module:function, under ontime.plots
    caption: str
    experiment: str | None = None  # under ontime.experiments; a schematic has none
    needs_policies: bool = False

    @property
    def key(self) -> str:
        """Its short target, and its block in the config."""
        return self.stem.partition("_")[0]


def _with_policies(stem: str, experiment: str, plot: str, caption: str) -> Entry:
    return Entry(stem, plot, caption, experiment, needs_policies=True)


PAPER = (
    Entry(
        "fig01_vehicular_network",
        "vehicular_network:draw",
        "A vehicle's sensors reach its control unit over wired TSN, and other vehicles and the "
        "internet over 5G URLLC.",
    ),
    Entry(
        "fig02_on_time_model",
        "timelines:on_time_model",
        "Packet m is on time if it arrives within δ slots of slot mT.",
    ),
    Entry(
        "fig03_packet_probability",
        "single_packets:packet_probability",
        "The chance that packet m is on time under random transmission.",
        experiment="single_packets:packet_probabilities",
    ),
    Entry(
        "fig04_repeat_ccdf",
        "single_packets:repeat_ccdf",
        "The distribution of one packet's transmission time under the repeat strategy.",
        experiment="single_packets:repeat_distributions",
    ),
    Entry(
        "fig05_strategies",
        "timelines:strategies",
        "How random transmission, a delay, a drop and repeats lead from state i to state j.",
    ),
    Entry(
        "fig06_success_vs_threshold",
        "single_packets:success_vs_threshold",
        "The chance that a slot succeeds, against the SNR threshold, under Rayleigh fading.",
        experiment="single_packets:success_probabilities",
    ),
    _with_policies(
        "fig07_rate_vs_delta",
        "rates:paper_rates",
        "rates:versus_delta",
        "On-time rate against the tolerance δ.",
    ),
    _with_policies(
        "fig08_rate_vs_target",
        "rates:paper_rates",
        "rates:versus_target",
        "On-time rate against the target interval T.",
    ),
    _with_policies(
        "fig09_rate_vs_p",
        "rates:paper_rates",
        "rates:versus_p",
        "On-time rate against the success probability p.",
    ),
    _with_policies(
        "fig10_rate_vs_packets",
        "rates:paper_rates",
        "rates:versus_packets",
        "On-time rate against the number of packets M.",
    ),
    _with_policies(
        "fig11_action_shares",
        "actions:action_usage",
        "actions:action_shares",
        "The optimal policy's actions as the model gives them, with the delays and repeats made.",
    ),
)

EXTENSIONS = (
    _with_policies(
        "ext01_schedulers_vs_delta",
        "rates:all_rates",
        "extensions:versus_delta",
        "The three schedulers and the long-run bound against δ.",
    ),
    _with_policies(
        "ext02_schedulers_vs_target",
        "rates:all_rates",
        "extensions:versus_target",
        "The three schedulers and the long-run bound against T.",
    ),
    _with_policies(
        "ext03_rate_vs_burst",
        "rates:bursty_rates",
        "extensions:versus_burst",
        "On-time rate against the mean burst length, at a fixed mean loss.",
    ),
    _with_policies(
        "ext04_policy_map",
        "policies:policy_map",
        "extensions:policy_map",
        "The optimal policy's action by state and T.",
    ),
    _with_policies(
        "ext05_rate_vs_cost",
        "rates:all_rates",
        "extensions:versus_cost",
        "On-time rate against transmissions per packet, as δ grows.",
    ),
)

FIGURES = {entry.stem: entry for entry in PAPER + EXTENSIONS}

CAPTIONS = {stem: entry.caption for stem, entry in FIGURES.items()} | {
    "audit_theorems": "Both sides of the theorems, Remark 1 and other general statements.",
    "audit_pie_readings": "The action shares of figure 11 under other readings of the paper.",
    "claims": "The paper's statements, checked against the computed tables.",
}
