use rule table as sweep_chunk with:
    input:
        inputs_of("sweep_chunk"),
    output:
        outputs_of("sweep_chunk"),
        stamp_of("sweep_chunk"),
    log:
        log_of("sweep_chunk"),
    wildcard_constraints:
        stem=stems_of("sweep_chunk"),
    threads: 1
    resources:
        mem_mb=1500,
        runtime=60,


use rule table as sweep_table with:
    input:
        inputs_of("sweep_table"),
    output:
        outputs_of("sweep_table"),
        stamp_of("sweep_table"),
    log:
        log_of("sweep_table"),
    wildcard_constraints:
        stem=stems_of("sweep_table"),


use rule table as sweep_figure with:
    input:
        inputs_of("sweep_figure"),
    output:
        outputs_of("sweep_figure"),
        stamp_of("sweep_figure"),
    log:
        log_of("sweep_figure"),
    wildcard_constraints:
        stem=stems_of("sweep_figure"),


rule sweeps:
    """The grids under `sweeps:` in the config."""
    input:
        files_of(["sweep_table", "sweep_figure"]),
