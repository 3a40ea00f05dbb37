"""Every tuning constant of the default method, with the range in which it works."""

# The arcs that the searches of an exact check may visit: about half a minute of one core.
CHECK_WORK = 10**10
SAMPLE_BATCHES = 8
# A repair may take this many times the arcs for each hop that it leaves to spare. 1.3 to 2.
SLACK_PRICE = 1.5
# An update accepts this share more hops than a new set has, or twice that, and one hop at least.
DRIFT = 0.1
