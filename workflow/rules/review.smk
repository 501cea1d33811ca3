use rule table as summary with:
    input:
        inputs_of("summary"),
    output:
        outputs_of("summary"),
        stamp_of("summary"),
    log:
        log_of("summary"),
    wildcard_constraints:
        stem=stems_of("summary"),


use rule table as page with:
    input:
        inputs_of("page"),
    output:
        report(
            outputs_of("page")[0],
            caption="../report/caption.rst",
            category=category,
            subcategory="Tables",
            labels={"name": "{stem}"},
        ),
        stamp_of("page"),
    log:
        log_of("page"),
    wildcard_constraints:
        stem=stems_of("page"),
    params:
        caption=caption,


rule audit:
    """The paper's statements, checked against the tables."""
    input:
        files_of(["table", "summary"], ["claims", "audit_theorems", "audit_pie_readings"]),


rule review:
    """Everything that the HTML report shows."""
    input:
        files_of(["figure", "page"]),
