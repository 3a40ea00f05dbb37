"""Printing the cycles or paths of a listing as they are found, or their number."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..graph.labels import Labels
from .answers import GroupBatch, Groups, number
from .job import Job

if TYPE_CHECKING:  # it loads NumPy, which a shortest path does without
    from ..algorithms.simple_paths import Listing


def write_listing(job: Job, noun: str, listing: Listing, labels: Labels, count: bool) -> None:
    output, report = job.output, job.report
    if count:
        output.write(number(listing.count()))
    else:
        batches = (GroupBatch(*batch, labels) for batch in listing.batches())
        output.write(Groups([noun, "vertex"], batches))
    if not listing.complete:
        tell = report.say if count else report.note  # a bare number would pass for the total
        tell(f"stopped at {listing.found:,}, and there are more {noun}s; --limit 0 takes them all")
