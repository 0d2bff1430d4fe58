"""Lam, Khalak and Tse (2014): assembling reads with errors, near the limits for exact ones."""

from spantig.paper.jobs.plan import LEFT_OUT, PAPERS, STAND_IN, Material, Plan, Source
from spantig.project.names import folder_for

# Each genome's read lengths and depths. None stands for what is planned for that genome.
_Points = list[tuple[int | None, float | None]]
_SUBSTITUTED: dict[str, _Points] = {
    "marinus": [(930, 37.36), (970, 33.14), (1000, 29.6)],
    "pylori": [(2440, 40.82), (2752, 21.31), (2900, 20.66)],
    "maripaludis": [(3950, 30.03), (4279, 21.96), (4700, 17.03)],
    "agalactiae": [(6867, 35.23), (7500, 19.88), (9000, 17.69)],
}
_WITH_INDELS: dict[str, _Points] = {
    "synthetic": [(200, 23.0), (180, 24.1)],
    "marinus": [(1000, 28.53)],
    "pylori": [(2900, 20.66)],
}
_MODELLED: _Points = [(140, None), (180, None), (250, None)]
# The repeat's length and its longest exact stretch, and each library's read length and depth.
_PHASED = {
    "synthetic": (300, 150, [(100, 50), (240, 50)]),
    "coli_k12": (5182, 1507, [(3000, 80)]),
    "anthracis": (4778, 2305, [(3500, 80)]),
    "ruber": (1217, 257, [(750, 80)]),
}
# Its sequence has no known accession, and the nearest one has other repeats. These have the flanked
# lengths of Table 2, and the exact lengths of Figure 14 in Bresler, Bresler and Tse (2013).
MARINUS_LENGTH = 1_440_371
MARINUS_REPEATS = {"repeat": ["1817:1784"], "triple": ["803:770"], "interleaved": ["92"]}
_SUBSTITUTIONS, _INDELS = (0.015, 0, 0), (0, 0.015, 0.015)


def plan_lam2014(plan: Plan) -> None:
    genome, source = _circle(plan, "coli_k12")
    limits = plan.task("noisy-limits", "limits", {"genome": genome}, success=0.99, error_rate=0.01)
    plan.add("noisy_limits", {}, source, limits=limits)
    plan.add("calibration", {"seed": plan.seed}, Source(PAPERS))

    users: dict[str, _Points] = {name: [(None, None)] for name in plan.own_genomes()}
    _noisy_trials(plan, "substitutions", _SUBSTITUTED | users, _SUBSTITUTIONS)
    _noisy_trials(plan, "indels", _WITH_INDELS, _INDELS)
    _noisy_trials(plan, "modelled", {"synthetic": _MODELLED}, _SUBSTITUTIONS)

    for name, (length, exact, libraries) in _PHASED.items():
        genome, source = _circle(plan, name)
        if name == "synthetic":
            planted = {"repeat": [f"{length}:{exact}:2"], "seed": plan.seed}
            genome = plan.made("one-repeat", "modelled_genome", {}, length=10_000, **planted)
        model = {"length": length, "exact": exact, "libraries": libraries}
        batches = {
            str(seeds[0]): plan.task(
                f"phasing-{name}-{seeds[0]}", "phasing", {"genome": genome}, **model, seeds=seeds
            )
            for seeds in plan.batches(25)
        }
        plan.add("phasing", {"genome": plan.title(name)}, source, **batches)


def _circle(plan: Plan, name: str) -> Material:
    if name == "synthetic":
        planted = {"repeat": ["500"], "interleaved": ["200:100"], "seed": plan.seed}
        genome = plan.made(name, "modelled_genome", {}, length=50_000, **planted)
        return Material(genome, Source(PAPERS))
    if name == "marinus" and name not in plan.section["genomes"]:
        if not plan.scale.real_genomes:
            return Material("", LEFT_OUT)
        planted = {**MARINUS_REPEATS, "seed": plan.seed}
        genome = plan.made(name, "modelled_genome", {}, length=MARINUS_LENGTH, **planted)
        note = "The genome is random bases, with repeats of the paper's lengths."
        return Material(genome, Source(STAND_IN, note))
    real = plan.circle(name)
    wanted = plan.scale.real_genomes or name in plan.section["genomes"] or not real.path
    return real if wanted else Material("", LEFT_OUT)


def _noisy_trials(
    plan: Plan, study: str, points: dict[str, _Points], rates: tuple[float, float, float]
) -> None:
    """A real genome gets one set of reads at each point, as in the paper."""
    for name, settings in points.items():
        (genome, source), folder = _circle(plan, name), folder_for(name)
        if study == "modelled":
            source = Source(STAND_IN, "The genome is that of Table 3.")
        inputs, error_rate = {"genome": genome}, sum(rates)
        limits = plan.task(
            f"limits-{folder}-{error_rate}", "limits", inputs, success=0.95, error_rate=error_rate
        )
        for length, depth in settings:
            model = {"read_length": length, "coverage": depth, "rates": rates}
            batches = {
                str(seeds[0]): plan.task(
                    f"{study}-{folder}-{length}-{seeds[0]}",
                    "noisy_trials",
                    inputs,
                    **model,
                    seeds=seeds,
                )
                for seeds in (plan.batches(25) if name == "synthetic" else [[plan.seed]])
            }
            key = {"genome": plan.title(name), "read_length": length, "folder": folder}
            plan.add(study, key, source, limits=limits, **batches)
