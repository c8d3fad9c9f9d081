"""Every benchmark, each beside its peers."""

from jobs import (
    codes,
    entropy,
    enumeration,
    files,
    majorization,
    problems,
    rates,
    schemes,
    startup,
    stopping,
)

JOBS = [
    *enumeration.JOBS,
    *entropy.JOBS,
    *rates.JOBS,
    *majorization.JOBS,
    *schemes.JOBS,
    *codes.JOBS,
    *stopping.JOBS,
    *problems.JOBS,
    *files.JOBS,
    *startup.JOBS,
]
