"""Bresler, Bresler and Tse (2013): each genome's limits, and trials of the four algorithms."""

from typing import get_args

from spantig.options.checks import ExactAlgorithm
from spantig.paper.jobs.plan import LEFT_OUT, NOT_RUN, Plan
from spantig.project.names import folder_for

# The figures that show each genome.
FIGURES = {
    **{"hc19": "1_2", "lactobacillus": "10", "buchnera": "11", "pylori": "12", "salmonella": "13"},
    **{"marinus": "3_14", "islandicus": "15", "coli536": "16", "pestis": "17"},
}
_TRIED = ("aureus", "sphaeroides", "hc14")


def plan_bresler2013(plan: Plan) -> None:
    for name in (*FIGURES, *_TRIED, *plan.own_genomes()):
        (genome, source), folder = plan.circle(name), folder_for(name)
        if name not in plan.section["genomes"] and not plan.scale.real_genomes:
            source = source if name == "buchnera" or source.data == NOT_RUN else LEFT_OUT
        key = {"genome": plan.title(name), "figure": FIGURES.get(name, f"of_{folder}")}
        limits = plan.task(f"limits-{folder}", "limits", {"genome": genome}, success=0.99)
        plan.add("limits", key, source, limits=limits)
        if name in FIGURES:
            continue
        batches = {
            f"{algorithm}-{seeds[0]}": plan.task(
                f"trials-{folder}-{algorithm}-{seeds[0]}",
                "exact_trials",
                {"genome": genome},
                algorithm=algorithm,
                seeds=seeds,
            )
            for algorithm in get_args(ExactAlgorithm)
            for seeds in plan.batches()
        }
        limits = plan.task(f"limits-{folder}-95", "limits", {"genome": genome}, success=0.95)
        plan.add("exact_trials", key | {"figure": f"9_{folder}"}, source, limits=limits, **batches)
