import numpy as np
import pytest
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from core.stock.age_model import kalman

MOVE, SEE = np.array([[0.9, 0.2], [0.0, 0.7]]), np.array([[1.0, 0.5]])
NOISE, ERROR, START = np.diag([0.3, 0.2]), np.array([[0.4]]), np.diag([2.0, 1.0])
SEEN = np.array([0.3, -1.2, 0.8, 2.0, 1.1, -0.4])


@pytest.fixture
def filtered():
    priors, states, gains, total = [kalman.Gaussian(np.zeros((1, 2)), START[None])], [], [], 0.0
    for value in SEEN:
        state, likelihood = kalman.update(priors[-1], lambda x: x @ SEE.T, np.array([value]), ERROR)
        prior, gain = kalman.predict(state, lambda x: x @ MOVE.T, NOISE)
        priors.append(prior)
        states.append(state)
        gains.append(gain)
        total += likelihood[0]
    return kalman.smooth(priors, states, gains), gains, total


def test_a_linear_model_agrees_with_statsmodels(filtered):
    smoothed, _gains, likelihood = filtered
    other = KalmanSmoother(
        1, 2, design=SEE, obs_cov=ERROR, transition=MOVE, selection=np.eye(2), state_cov=NOISE
    )
    other.bind(SEEN[:, None].copy())
    other.initialize_known(np.zeros(2), START)
    theirs = other.smooth()
    assert np.array([each.mean[0] for each in smoothed]) == pytest.approx(theirs.smoothed_state.T, abs=1e-6)
    assert smoothed[2].covariance[0] == pytest.approx(theirs.smoothed_state_cov[..., 2], abs=1e-6)
    assert likelihood - SEEN.size * np.log(2 * np.pi) / 2 == pytest.approx(theirs.llf_obs.sum(), abs=1e-6)


def test_the_variance_about_the_mean_is_that_of_the_whole_joint_distribution(filtered):
    smoothed, gains, _likelihood = filtered
    n = SEEN.size
    steps = np.eye(2 * n) - np.kron(np.eye(n, k=-1), MOVE)
    noise = np.kron(np.eye(n), NOISE)
    noise[:2, :2] = START
    joint = np.linalg.inv(steps.T @ np.linalg.inv(noise) @ steps + np.kron(np.eye(n), SEE.T @ SEE / ERROR))
    shares, slope = np.arange(1, n + 1) / 21, np.array([1.0, -2.0])
    contrasts = np.kron(np.eye(n) - shares, slope)
    ours = kalman.variance_about_mean(smoothed, gains, np.tile(slope, (n, 1, 1)), shares[:, None])
    assert ours[:, 0] == pytest.approx(np.diag(contrasts @ joint @ contrasts.T), abs=1e-6)
