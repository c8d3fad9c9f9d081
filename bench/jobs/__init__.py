"""Every benchmark, each beside its peers."""

from jobs import codes, entropy, enumeration, files, majorization, problems, startup

JOBS = [
    *enumeration.JOBS,
    *entropy.JOBS,
    *majorization.JOBS,
    *codes.JOBS,
    *problems.JOBS,
    *files.JOBS,
    *startup.JOBS,
]
