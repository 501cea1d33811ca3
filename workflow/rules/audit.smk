# Does the paper hold?

AUDIT = [
    OUT / "results/audit_theorems.parquet",
    OUT / "results/audit_pie_readings.parquet",
    OUT / "results/claims.parquet",
    OUT / "results/claims.md",
]


rule theorems:
    """Both sides of Theorems 1 and 2, Remark 1 and the paper's other general statements."""
    input:
        MARKER,
    output:
        table=OUT / "results/audit_theorems.parquet",
    log:
        LOGS / "theorems.log",
    priority: 2  # in a new clone it compiles the solver, which other jobs then load
    localrule: True
    conda:
        "../../environment.yml"
    params:
        settings=SETTINGS["audit"]["theorems"] | SOLVER,
        seal=seal_of("theorems"),
    script:
        "../../scripts/theorems.py"


rule pie_readings:
    """Figure 11's shares under other readings of the paper."""
    input:
        MARKER,
    output:
        table=OUT / "results/audit_pie_readings.parquet",
    log:
        LOGS / "pie_readings.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        settings=scenario_of("fig11") | {"neighbours": SETTINGS["audit"]["pie"]},
        seal=seal_of("pie_readings"),
    script:
        "../../scripts/pie_readings.py"


rule claims:
    """Judge each of the paper's statements, and our probes of them, by the tables."""
    input:
        MARKER,
        fig03=OUT / "results/fig03_packet_probability.parquet",
        fig04=OUT / "results/fig04_repeat_ccdf.parquet",
        fig06=OUT / "results/fig06_success_vs_threshold.parquet",
        fig07=OUT / "results/fig07_rate_vs_delta.parquet",
        fig08=OUT / "results/fig08_rate_vs_target.parquet",
        fig09=OUT / "results/fig09_rate_vs_p.parquet",
        fig10=OUT / "results/fig10_rate_vs_packets.parquet",
        fig11=OUT / "results/fig11_action_shares.parquet",
        theorems=OUT / "results/audit_theorems.parquet",
        readings=OUT / "results/audit_pie_readings.parquet",
    output:
        table=OUT / "results/claims.parquet",
        page=OUT / "results/claims.md",
    log:
        LOGS / "claims.log",
    localrule: True
    conda:
        "../../environment.yml"
    params:
        seal=seal_of("claims"),
    script:
        "../../scripts/claims.py"


rule audit:
    """The paper's statements, checked against the tables."""
    input:
        AUDIT,
