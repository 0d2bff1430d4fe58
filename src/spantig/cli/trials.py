from argparse import Namespace

import spantig
from spantig.base.wording import CURVES
from spantig.cli.arguments import Commands, add_command, add_genome
from spantig.cli.flags import add_options, keywords
from spantig.options.trials import TrialsOptions


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "trials",
        run,
        summary="test a planned depth, by assembling many simulated sets of reads",
        details="Give --read-length or --lengths-from. With --error-rate the runs are realistic: "
        "they have the errors and artefacts of a sequencer, and uneven depth.",
        example="spantig trials genome.fasta --read-length 5000 --coverage 15 --replicates 20",
        output="spantig_trials",
    )
    add_genome(parser)
    add_options(parser, TrialsOptions)


def run(arguments: Namespace) -> list[str]:
    result = spantig.run_trials(
        arguments.genome,
        arguments.output,
        threads=arguments.threads,
        **keywords(arguments, TrialsOptions),
    )
    return [
        *(
            f"{CURVES[point.algorithm]} at {point.coverage:,.1f}x: {point.successes} of "
            f"{point.trials} succeeded ({point.low:.0%} to {point.high:.0%}; predicted "
            f"{point.predicted:.0%}), and {point.wrong} said unique wrongly."
            for point in result.points
        ),
        f"Results are in {arguments.output}",
    ]
