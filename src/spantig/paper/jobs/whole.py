"""The plan of all four papers."""

from collections.abc import Callable, Mapping

from spantig.paper.jobs.bresler2013 import plan_bresler2013
from spantig.paper.jobs.crosses import plan_crosses
from spantig.paper.jobs.ends import plan_ends
from spantig.paper.jobs.lam2014 import plan_lam2014
from spantig.paper.jobs.metrics import plan_metrics
from spantig.paper.jobs.plan import Plan
from spantig.paper.jobs.regions import plan_regions
from spantig.project.assemblers import Assembler
from spantig.project.settings import Settings

_PLANNERS = {
    "bresler2013": [plan_bresler2013],
    "lam2014": [plan_lam2014],
    "bresler2014": [plan_ends, plan_regions],
    "xie2019": [plan_metrics, plan_crosses],
}


def plan_paper(
    settings: Settings,
    assemblers: Mapping[str, Assembler],
    is_found: Callable[[str], bool],
) -> Plan:
    """`is_found` says whether jobs will have a program."""
    section = settings["paper"]
    plan = Plan(section, settings.results, settings["seed"], assemblers, is_found)
    for paper in section["papers"]:
        for planner in _PLANNERS[paper]:
            planner(plan)
    return plan
