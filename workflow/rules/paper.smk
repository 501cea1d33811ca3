# The tables behind the paper's figures. The first rule is written out in full, and every other
# table's rule inherits from it: scripts/table.py calls its `function` with its settings and tables.

SCHEDULERS = {
    "fig07_rate_vs_delta": ["random", "mdp"],
    "fig08_rate_vs_target": ["random", "mdp"],
    "fig09_rate_vs_p": ["random", "mdp"],
    "fig10_rate_vs_packets": ["random", "mdp"],
    "ext01_schedulers_vs_delta": ["random", "mdp", "edf"],
    "ext02_schedulers_vs_target": ["random", "mdp", "edf"],
    "ext03_rate_vs_burst": ["mdp", "edf"],
    "ext05_rate_vs_cost": ["random", "mdp", "edf"],
}


rule packet_probability:
    """Figure 3: the chance that packet m is on time under random transmission (Proposition 1)."""
    input:
        MARKER,
    output:
        table=OUT / "results/fig03_packet_probability.parquet",
    log:
        LOGS / "packet_probability.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        function="ontime.reproduce.experiments.single_packets:packet_probabilities",
        settings=settings_of("fig03"),
        seal=seal_of("packet_probability"),
    script:
        "../../scripts/table.py"


use rule packet_probability as repeat_ccdf with:
    """Figure 4: one packet's transmission time under the repeat strategy (Proposition 2)."""
    output:
        table=OUT / "results/fig04_repeat_ccdf.parquet",
    log:
        LOGS / "repeat_ccdf.log",
    params:
        function="ontime.reproduce.experiments.single_packets:repeat_distributions",
        settings=settings_of("fig04"),
        seal=seal_of("repeat_ccdf"),


use rule packet_probability as success_probability with:
    """Figure 6: the chance that a slot succeeds under Rayleigh fading, by equation (2)."""
    output:
        table=OUT / "results/fig06_success_vs_threshold.parquet",
    log:
        LOGS / "success_probability.log",
    params:
        function="ontime.reproduce.experiments.single_packets:success_probabilities",
        settings=settings_of("fig06"),
        seal=seal_of("success_probability"),


use rule packet_probability as policies with:
    """Solve the MDP at every point of a figure's grid (Algorithm 1)."""
    output:
        table=OUT / "results/policies/{stem}.parquet",
    log:
        LOGS / "policies/{stem}.log",
    wildcard_constraints:
        stem=one_of(e.stem for e in catalogue.FIGURES.values() if e.has_policies),
    priority: 1  # long chains of jobs start first
    params:
        function="ontime.reproduce.experiments.policies:policy_table",
        settings=lambda wildcards: scenario_of(wildcards.stem),
        seal=seal_of("policies"),


use rule packet_probability as rates with:
    """Figures 7 to 10 and their extensions: exact (Algorithm 2) and simulated on-time rates."""
    input:
        MARKER,
        policies=OUT / "results/policies/{stem}.parquet",
    output:
        table=OUT / "results/{stem}.parquet",
    log:
        LOGS / "rates/{stem}.log",
    wildcard_constraints:
        stem=one_of(SCHEDULERS),
    priority: 1
    params:
        function="ontime.reproduce.experiments.rates:rate_table",
        settings=lambda wildcards: settings_of(wildcards.stem),
        schedulers=lambda wildcards: SCHEDULERS[wildcards.stem],
        seal=seal_of("rates"),


use rule packet_probability as action_shares with:
    """Figure 11: how often the optimal policy sends, delays, drops and repeats."""
    input:
        MARKER,
        policies=OUT / "results/policies/fig11_action_shares.parquet",
    output:
        table=OUT / "results/fig11_action_shares.parquet",
    log:
        LOGS / "action_shares.log",
    params:
        function="ontime.reproduce.experiments.actions:action_usage",
        settings=settings_of("fig11"),
        seal=seal_of("action_shares"),
