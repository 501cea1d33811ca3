rule table:
    """Compute theory and simulation. The other rules inherit this one's command."""
    input:
        inputs_of("table"),
    output:
        outputs_of("table"),
        stamp_of("table"),
    log:
        log_of("table"),
    wildcard_constraints:
        stem=stems_of("table"),
    priority: 1  # computing goes before plotting, so that short jobs come last
    conda:
        "../../environment.yml"
    params:
        python=sys.executable,
        script=PROJECT / "scripts" / "run_job.py",
    shell:
        "{params.python:q} {params.script:q} {input.recipe:q} 2>&1 | tee {log:q}"


use rule table as policies with:
    input:
        inputs_of("policies"),
    output:
        outputs_of("policies"),
        stamp_of("policies"),
    log:
        log_of("policies"),
    wildcard_constraints:
        stem=stems_of("policies"),


use rule table as figure with:
    input:
        inputs_of("figure"),
    output:
        outputs_of("figure")[0],
        report(
            outputs_of("figure")[1],
            caption="../report/caption.rst",
            category=category,
            subcategory="Figures",
            labels={"name": "{stem}"},
        ),
        stamp_of("figure"),
    log:
        log_of("figure"),
    wildcard_constraints:
        stem=stems_of("figure"),
    priority: 0
    params:
        caption=caption,


rule paper:
    """The paper's eleven figures."""
    input:
        figure_files(catalogue.PAPER),


rule extensions:
    """The figures that go beyond the paper."""
    input:
        figure_files(catalogue.EXTENSIONS),


for entry in catalogue.FIGURES.values():

    rule:
        name:
            entry.key
        input:
            figure_files([entry]),
