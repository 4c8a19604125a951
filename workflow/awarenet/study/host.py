"""All that awarenet asks of Snakemake's `workflow` object, whose attributes are no promise of Snakemake's.

If one goes, the answer is the cautious one: a run is then slower, and its results are the same.
"""

import sys
from contextlib import suppress
from functools import reduce
from typing import Any


class Host:
    def __init__(self, workflow: object) -> None:
        self._workflow = workflow

    def _ask(self, path: str, otherwise: Any) -> Any:
        try:
            return reduce(getattr, path.split("."), self._workflow)
        except AttributeError:
            return otherwise

    @property
    def uses_conda(self) -> bool:
        return any("conda" in str(method).lower() for method in self._ask("deployment_settings.deployment_method", ()))

    @property
    def is_touching(self) -> bool:
        return bool(self._ask("touch", False) or {"--touch", "-t"} & set(sys.argv))

    @property
    def runs_jobs_here(self) -> bool:
        return bool(self._ask("local_exec", False)) and not self.uses_conda

    @property
    def has_run(self) -> bool:
        """Whether this process was to run jobs, even if there was none to run."""
        return bool(
            self._ask("scheduler", None) and self._ask("is_main_process", True) and not self._ask("dryrun", False)
        )

    def lift_the_limit_on_jobs(self) -> None:
        """That limit adds a timer for ever each time a job ends, so its cost grows with the square of the jobs.

        Only a cluster needs it, and no flag turns it off.
        """
        with suppress(AttributeError):
            self._ask("scheduler", None).job_rate_limiter = None
