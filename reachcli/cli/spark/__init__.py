"""`--engine spark`: the commands that can run on a cluster."""
