"""The ways to find shortcuts. Each is a function from a `Task` to `Proposal`s, and none knows
another. The driver asks them in this order, so the cheap ones and the provable ones come first."""

from ..task import Strategy
from . import bypasses, chains, greedy, skips

STRATEGIES: tuple[Strategy, ...] = (
    chains.while_they_pay,
    bypasses.propose,
    skips.quickly,
    skips.thoroughly,
    chains.to_the_end,
    greedy.propose,
)
# This one spends what the best proposal has left of the budget.
TOP_UP: Strategy = greedy.propose
