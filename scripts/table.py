"""One table, from the function that the rule names.

The rule's other parameters and the tables that it reads are the function's arguments, by name.
"""

from pkgutil import resolve_name

from ontime_job import running

from ontime.storage.tables import load_table, write_table

with running() as snakemake:
    arguments = {name: value for name, value in snakemake.params.items() if name != "seal"}
    arguments |= {name: load_table(path) for name, path in snakemake.input.items()}
    function = resolve_name(arguments.pop("function"))
    write_table(function(**arguments), snakemake.output.table, snakemake.params.settings)
