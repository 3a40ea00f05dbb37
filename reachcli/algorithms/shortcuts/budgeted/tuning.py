"""Every tuning constant of the default method, with the range in which it works.

Work is counted in the vertices and arcs that are visited, never in seconds, so that the result does
not depend on the machine. The *size* of a graph is its vertices plus its arcs.
"""

# The driver

# A budget of up to n aims no lower than this many hops, and leaves the rest unspent. This is a
# choice of the product: any value from 4 on works.
SHALLOW = 12
# Hops that differ by no more than this factor count as about the same. 1.1 to 1.5.
CLOSE = 1.25
# The work that any graph may take, however small, while its hops are twice the aim: a few seconds
# of one core. 5e7 to 4e8.
SPARE_WORK = 10**8
# What it costs to lay out a strategy's arcs and to sample their hops, in sweeps of the graph. The
# levels of chains may sweep the graph this many times too. 12 to 32.
SWEEPS = 16
# The vertices that tell what the searches from all would find or cost. 8 to 32.
SAMPLE = 16
# The factor between two budgets that are both worth a try. 1.3 to 2.
STEP = 1.35

# Chains

# A level pays if it leaves no more than this share of the size, or half of the longest path. The
# same share of the largest component counts as a split. 0.6 to 0.9.
PAYING = 0.75
# The levels that do not pay may sweep this many times the graph, once all else has failed. 2 to 8.
STALLS = 4
# On a chain a vertex is worth 1, and this much for each further way through it. 1 to 8.
JUNCTION = 4
# A chain has at least this share of the worth of its component's best path. 0.5 to 1.
LEAST_WORTH = 0.9
# A chain stops only at the hub of a strong component whose share of the budget is this many
# shortcuts. That takes up to two of them. 4 to 16.
SHORTCUTS_PER_HUB = 8
# Where chains leave a rest to other strategies, the rest gets this much of its share of the budget
# by vertices. 0.5 to 0.9.
REST_SHARE = 0.8

# Skips

# A vertex keeps no skip that stands for more than this many times the paths of its best. In a mesh
# that leaves the lines and their neighbours, which take over where a line is broken. 2 to 8.
SKIP_SLACK = 4
# The hops that a path makes on one rung for each skip that it lacks of the next. 1.5 to 3.
HOPS_PER_SKIP = 2.25

# The greedy strategy

# The budget is spent in this many rounds, each on a new sample of paths. 8 to 24.
ROUNDS = 12
# All rounds together may search this many times the graph. 128 to 512.
SEARCHES = 256
# A path weighs its hops to this power. 2 to 6.
FOCUS = 4

# Bounds and updates

# The work of an exact check: about half a minute of one core. More proves bounds on larger graphs
# with fewer arcs, and any value is right.
CHECK_WORK = 10**10
# A repair may take this many times the arcs for each hop that it leaves to spare. 1.5 to 2.
SLACK_PRICE = 2
# An update may leave this share more hops than a new set, and one hop at least. If the budget is
# too short for that, it may leave as many more again. 0.05 to 0.15.
DRIFT = 0.1
