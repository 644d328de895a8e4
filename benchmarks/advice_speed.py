"""What fitting and advising one lake costs beside the whole strategy comparison, and its longest step.

python -m benchmarks.advice_speed
"""

import time
from itertools import pairwise

from core.advice.recommendation import Advice
from core.project import Project, example_project


def timed(project: Project, analysis: str) -> tuple[float, float, float]:
    """CPU seconds in all, to the first advice, and of the longest step, which is how long Stop can take."""
    times, first = [time.process_time()], None
    for step in project.steps(analysis):
        times.append(time.process_time())
        if first is None and isinstance(step, Advice):
            first = times[-1]
    longest = max(later - earlier for earlier, later in pairwise(times))
    return times[-1] - times[0], (first or times[-1]) - times[0], longest


def main() -> None:
    project = example_project("district")
    comparison = timed(project.change_options("strategies", workers=1), "strategies")[0]
    print(f"Strategy comparison: {comparison:.1f} s")
    for lake in project.archive.dataset.lakes:
        whole, first, longest = timed(project.select(lake=lake), "advice")
        print(
            f"{lake}: {whole:.1f} s, {whole / comparison:.2f} of the comparison; "
            f"advice shown after {first:.1f} s; longest step {longest:.2f} s"
        )


if __name__ == "__main__":
    main()
