"""The function that draws each figure."""

from collections.abc import Callable

from matplotlib.figure import Figure

from ontime.reproduce.plots import (
    actions,
    adaptation,
    extensions,
    misses,
    outages,
    rates,
    single_packets,
    timelines,
    vehicular_network,
)

PLOTS: dict[str, Callable[..., Figure]] = {
    "fig01_vehicular_network": vehicular_network.draw,
    "fig02_on_time_model": timelines.on_time_model,
    "fig03_packet_probability": single_packets.packet_probability,
    "fig04_repeat_ccdf": single_packets.repeat_ccdf,
    "fig05_strategies": timelines.strategies,
    "fig06_success_vs_threshold": single_packets.success_vs_threshold,
    "fig07_rate_vs_delta": rates.versus_delta,
    "fig08_rate_vs_target": rates.versus_target,
    "fig09_rate_vs_p": rates.versus_p,
    "fig10_rate_vs_packets": rates.versus_packets,
    "fig11_action_shares": actions.action_shares,
    "ext01_schedulers_vs_delta": extensions.versus_delta,
    "ext02_schedulers_vs_target": extensions.versus_target,
    "ext03_rate_vs_burst": extensions.versus_burst,
    "ext04_policy_map": extensions.policy_map,
    "ext05_rate_vs_cost": extensions.versus_cost,
    "ext06_unavailability_vs_survival": outages.versus_survival,
    "ext07_cost_of_power": adaptation.cost_of_limit,
    "ext08_cost_of_links": adaptation.cost_of_limit,
    "ext09_cost_of_compression": adaptation.cost_of_limit,
    "ext10_miss_vs_delta": misses.versus_delta,
    "ext11_miss_vs_doppler": misses.versus_doppler,
}
