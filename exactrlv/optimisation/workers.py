"""Running one job for each family, here or on an executor, with results in the families' order."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from exactrlv.probability.methods import naming

Progress: TypeAlias = Callable[[str, int, int], None]
"""Called with what is being done, how many families are done, and how many there are."""

Result = TypeVar("Result")
Task: TypeAlias = tuple[Any, ...]
"""A family (or what stands for one, by name), then the job's other arguments."""

_BATCHES = 200  # enough to keep many workers busy; few enough to make each message worthwhile


@dataclass(frozen=True)
class Workers:
    executor: Executor | None = None
    progress: Progress | None = None

    def run(self, label: str, job: Callable[..., Result], tasks: Sequence[Task]) -> list[Result]:
        size = -(-len(tasks) // _BATCHES)
        batches = [tasks[first : first + size] for first in range(0, len(tasks), size)]
        futures = (
            [self.executor.submit(_run_batch, job, batch) for batch in batches]
            if self.executor
            else []
        )
        results: list[Result] = []
        try:
            for index, batch in enumerate(batches):
                self._report(label, len(results), len(tasks))
                results += futures[index].result() if futures else _run_batch(job, batch)
        except BaseException:
            for future in futures:
                future.cancel()
            raise
        self._report(label, len(results), len(tasks))
        return results

    def _report(self, label: str, done: int, total: int) -> None:
        if self.progress:
            self.progress(label, done, total)


def _run_batch(job: Callable[..., Result], batch: Sequence[Task]) -> list[Result]:
    results = []
    for task in batch:
        with naming(task[0]):
            results.append(job(*task))
    return results
