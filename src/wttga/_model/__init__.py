"""The problem as the compiled code sees it: jobs, machines, timing and the objective."""
