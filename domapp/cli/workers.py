"""The flags that say where work is done."""

import argparse
from collections.abc import Iterator
from contextlib import closing, contextmanager

from domapp.cli.question import whole_number
from domapp.cli.terminal import note
from domapp.executors.contract import Executor
from domapp.executors.local import Cores, usable_cores


def add_worker_arguments(
    parser: argparse.ArgumentParser, jobs: str = "use N cores; the output is the same"
) -> None:
    add = parser.add_argument_group("cores and clusters").add_argument
    add("--jobs", type=whole_number(1), default=1, metavar="N", help=jobs)
    add(
        "--scheduler",
        metavar="ADDRESS",
        help="use the Dask cluster at this address, or in this scheduler file",
    )


@contextmanager
def executor_from(arguments: argparse.Namespace) -> Iterator[Executor | None]:
    """None if the work is to be done in this thread."""
    if arguments.scheduler is not None:
        from domapp.executors.cluster import Cluster

        with closing(Cluster(arguments.scheduler, note)) as cluster:
            yield cluster
    elif (jobs := min(arguments.jobs, usable_cores())) > 1:
        with closing(Cores(jobs)) as cores:
            yield cores
    else:
        yield None
