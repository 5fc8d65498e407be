"""The methods of the thesis."""

from hinterland.planners.compositions.methods.construction import Construction, bare_trains
from hinterland.planners.compositions.methods.draft import GreedyLoader
from hinterland.planners.compositions.methods.job import Job, method


@method
def greedy(job: Job) -> None:
    job.report("Adding wagons")
    loader = GreedyLoader(job.parameters["load_score"] == "per-weight")
    construction = Construction(loader, job.parameters["group_score"] == "per-wagon")
    job.offer(construction.build(job.model, job.start or bare_trains(job.model), job.budget))
