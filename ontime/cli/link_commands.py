"""`ontime replay` and `fit`: questions about a measured link."""

import warnings
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ontime.cli import answers, doppler_options, inputs, options, output, reading
from ontime.errors import InputError, OntimeWarning
from ontime.model import limits
from ontime.support.text.formatting import aligned, cell, counted, printable, share

if TYPE_CHECKING:
    from ontime.measured.links.predictions import Comparison
    from ontime.measured.links.trace import Trace
    from ontime.model.channels import MarkovChannel
    from ontime.model.doppler import DopplerChannel
    from ontime.model.scenario import Scenario
    from ontime.model.schedulers import Scheduler

_PLOT_POINTS = 21
_FEW_SLOTS = 30  # of either outcome
_REPLAY_TABLES = (
    ("rate", "miss", "ci_low", "ci_high", "independent", "bursty", "fitted"),
    (*answers.OUTAGES, *(f"fitted_{name}" for name in answers.OUTAGES)),
)


@options.long_command
@click.argument("file")
@options.together(options.schedule(), reading.options)
@click.option(
    "--plot", type=Path, metavar="FILE", help="Plot the rate against delta: .png or .pdf."
)
@options.answers
def replay(file: str, plot: Path | None, **given: Any) -> None:
    """Run the schedulers over a measured trace.

    FILE is a log: the output of ping, fping or irtt, a LoRaWAN server's JSON, a table (CSV, xlsx,
    Parquet) with outcomes or sequence numbers, or any text with --pattern. Each rate comes with a
    95% interval, the rates of the trace's halves, and the predictions of three fitted models.
    """
    if plot and plot.suffix not in (".png", ".pdf"):
        raise InputError(f"--plot must end in .png or .pdf, not {plot.name!r}")
    trace = reading.trace(file, given)
    scenario = inputs.scenario_for(trace, given)

    from ontime.measured.links.agreement import disagreement
    from ontime.measured.links.confidence import confidence
    from ontime.measured.links.predictions import Comparison

    comparison = Comparison(trace)

    def ask(name: "Scheduler") -> answers.Row:
        row = comparison.row(scenario, name, given["survival"])
        predicted = row["fitted_miss"]
        if predicted is not None and (warning := disagreement(trace, scenario, name, predicted)):
            warnings.warn(warning, OntimeWarning, stacklevel=1)
        return row | asdict(confidence(trace, scenario, name)) | answers.copies(scenario, name)

    rows = answers.collect(given, {"read_as": trace.notes}, ask)
    heading = f"{_best_in_words(rows)}\n\n{output.describe(scenario, leave_out='p')}"
    footer = f"{_models(comparison)}\n\n{output.account(file, trace)}"
    answers.show(rows, heading, _REPLAY_TABLES, given["as_json"], footer)
    if plot:
        _plot(comparison, scenario, inputs.schedulers(given), plot)


def _best_in_words(rows: list[answers.Row]) -> str:
    """The result of the scheduler with the most packets on time; of equals, the last one's."""
    best = max((row for row in rows[::-1] if not row.get("refused")), key=lambda row: row["rate"])
    sentence = (
        f"With {best['scheduler']}, {best['on_time']:,} of {counted(best['packets'], 'packet')} "
        f"arrived on time: a rate of {share(best['rate'], best['miss'])}"
    )
    if "unavailability" in best:
        sentence += f", and an unavailability of {cell(best['unavailability'])}"
    return sentence + "."


def _models(comparison: "Comparison") -> str:
    lines = ["independent, bursty and fitted are the rates that models of the trace predict"]
    if bursty := comparison.bursty:
        flags = f"--p {cell(comparison.trace.p)} --burst {bursty.burst:.4g}"
        lines.append(f"bursty is {flags} --p-good {cell(bursty.p_good)}")
    if comparison.fitted:
        lines.append(f"fitted is {output.name_of(comparison.fitted)}, which ontime fit can save")
    return "\n  ".join(lines)


def _plot(
    comparison: "Comparison", scenario: "Scenario", schedulers: list["Scheduler"], path: Path
) -> None:
    from ontime.reproduce.plots.export import write_figure
    from ontime.reproduce.plots.replay import versus_delta

    spare = comparison.trace.slots - scenario.target
    widest = min(max(2 * scenario.delta, 20), limits.DELTA.high, spare)
    deltas = sorted({widest * n // (_PLOT_POINTS - 1) for n in range(_PLOT_POINTS)})
    table = comparison.table((replace(scenario, delta=delta) for delta in deltas), schedulers)
    write_figure(versus_delta(table), path)


@options.long_command
@click.argument("file", required=False)
@click.option("--output", "-o", "saved", type=Path, metavar="FILE", help="Save it, for --channel.")
@options.together(reading.options, options.link, doppler_options.accepted, options.as_json)
def fit(file: str | None, saved: Path | None, as_json: bool, **given: Any) -> None:
    """Fit a Markov channel to a measured trace, or to Doppler fading.

    FILE is read as for replay. The number of phases, from 1 to 8, is chosen from the trace. For a
    radio that moves, give no FILE, but the link with --doppler or --speed.
    """
    if file is None:
        fading = doppler_options.in_place_of_a_file(given)
        heading = f"An approximation of {output.name_of(fading)}, p = {cell(fading.p)}"
        _fit(fading, heading, {"doppler": fading.doppler}, saved, as_json)
        return
    inputs.refuse(given, (*doppler_options.NAMES, *inputs.MODEL_OPTIONS), "cannot go with a FILE")
    trace = reading.trace(file, given)
    if saved and saved.expanduser().resolve() == Path(file).expanduser().resolve():
        raise InputError(f"--output would overwrite the trace {file}; name another file")
    facts = {"slots": trace.slots, "good_slots": trace.good_slots, "read_as": trace.notes}
    _fit(trace, output.account(file, trace), facts, saved, as_json)
    _warn_if_unreliable(trace)


def _fit(
    link: "Trace | DopplerChannel",
    heading: str,
    facts: answers.Row,
    saved: Path | None,
    as_json: bool,
) -> None:
    from ontime.measured.links.markov_fit import fit_channel
    from ontime.storage.channels import FORMAT_VERSION, save_channel

    channel = fit_channel(link)
    if saved:
        save_channel(channel, saved)
    if as_json:
        own = {"p": channel.p, "phases": len(channel.success), "format_version": FORMAT_VERSION}
        output.echo_json(asdict(channel) | own | facts)
    else:
        end = f"saved as {printable(str(saved))}" if saved else "--output link.json saves it"
        output.echo("\n\n".join([heading, _phases(channel), f"{output.name_of(channel)}; {end}"]))


def _phases(channel: "MarkovChannel") -> str:
    phases = channel.phases()
    return aligned(
        {
            "phase": phase,
            "success": channel.success[phase],
            "share_of_slots": float(phases.stationary[phase]),
            "mean_stay": 1 / leaves if leaves else None,
        }
        for phase, leaves in enumerate((1 - phases.move.diagonal()).tolist())
    )


def _warn_if_unreliable(trace: "Trace") -> None:
    from ontime.measured.links.uncertainty import confidence_in

    lost = trace.slots - trace.good_slots
    if min(lost, trace.good_slots) < _FEW_SLOTS:
        message = f"{trace.good_slots:,} good and {lost:,} lost slots are too few to trust this fit"
        warnings.warn(message, OntimeWarning, stacklevel=1)
    if (halves := confidence_in(trace.outcomes, burst=1)).halves_differ:
        warnings.warn(halves.change_in("p"), OntimeWarning, stacklevel=1)
