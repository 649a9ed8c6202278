"""mewc-study: runs mewc-par over graphs, methods, seeds and layouts, and reports on the runs.

`arguments` reads the command line, `plan` lists the runs, `launch` and `slurm` make them, and
`folder` keeps them. `figures` sums them up for `tables`, `plots` and `page`.
"""


class StudyError(Exception):
    """Bad usage or input, with a message that names the remedy."""
