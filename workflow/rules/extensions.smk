# The tables of the figures beyond the paper that have a rule of their own.


rule policy_map:
    """Extension 4: the optimal policy's action by state and T."""
    input:
        MARKER,
        policies=OUT / "results/policies/ext04_policy_map.parquet",
    output:
        table=OUT / "results/ext04_policy_map.parquet",
    log:
        LOGS / "policy_map.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        settings=settings_of("ext04"),
        seal=seal_of("policy_map"),
    script:
        "../../scripts/policy_map.py"


rule unavailability:
    """Extension 6: the share of packets in outages, against the survival time."""
    input:
        MARKER,
    output:
        table=OUT / "results/ext06_unavailability_vs_survival.parquet",
    log:
        LOGS / "unavailability.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        settings=settings_of("ext06"),
        seal=seal_of("unavailability"),
    script:
        "../../scripts/unavailability.py"


rule adaptation:
    """Extensions 7 to 9: the least cost of power, links or compression for a miss limit."""
    input:
        MARKER,
    output:
        table=OUT / "results/{stem}.parquet",
    log:
        LOGS / "adaptation/{stem}.log",
    wildcard_constraints:
        stem=one_of(stem for stem in catalogue.FIGURES if "_cost_of_" in stem),
    localrule: True
    conda:
        "../../environment.yml"
    params:
        settings=lambda wildcards: settings_of(wildcards.stem),
        seal=seal_of("adaptation"),
    script:
        "../../scripts/adaptation.py"


rule miss_vs_delta:
    """Extension 10: the misses and transmissions of mdp, edf and blind, against delta."""
    input:
        MARKER,
    output:
        table=OUT / "results/ext10_miss_vs_delta.parquet",
    log:
        LOGS / "miss_vs_delta.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        settings=settings_of("ext10") | SOLVER,
        seal=seal_of("miss_vs_delta"),
    script:
        "../../scripts/miss_vs_delta.py"


rule miss_vs_doppler:
    """Extension 11: the simulated misses of mdp and edf, against the Doppler shift."""
    input:
        MARKER,
    output:
        table=OUT / "results/ext11_miss_vs_doppler.parquet",
    log:
        LOGS / "miss_vs_doppler.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        settings=settings_of("ext11") | SOLVER,
        seal=seal_of("miss_vs_doppler"),
    script:
        "../../scripts/miss_vs_doppler.py"
