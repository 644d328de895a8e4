import numpy as np
import pytest

from core.mortality.cohorts import simulate_errors
from core.sex_ratio.trials import Survey


@pytest.mark.parametrize("likely_sigma", [0.5, 1.0, 3.0])
def test_a_likely_sigma_changes_the_errors_only_by_chance_even_when_it_is_wrong(likely_sigma):
    lakes = Survey(z=1.0, d=0.0, sigma=0.5, years=10, fish=200).sample(np.random.default_rng(1), 30).sum(-1)

    def mean_se(**hint):
        found = (
            simulate_errors(counts[:, :4], np.arange(10.0), None, np.random.default_rng(seed), **hint)
            for seed, counts in enumerate(lakes)
        )
        return np.mean([errors.se for errors in found])

    assert mean_se(likely_sigma=likely_sigma) == pytest.approx(mean_se(), rel=0.04)
