"""The likelihood, and the information criteria that charge it for the parameters that were estimated."""

import abc
import math
from typing import ClassVar

import attrs
import numpy as np

from seaway.plugin import Floats
from seaway.plugin.scores import SummedScore, Trial


@attrs.frozen
class LogLikelihood(SummedScore):
    """The sum of the log-density over the sea states. Higher is better."""

    needs: ClassVar[str] = "density"
    higher_is_better: ClassVar[bool] = True

    def _value(self, trial: Trial) -> float:
        return trial.log_likelihood

    def _terms(self, trial: Trial) -> Floats:
        return _log_densities(trial)


@attrs.frozen
class _Criterion(SummedScore):
    needs: ClassVar[str] = "density"
    in_sample: ClassVar[bool] = True

    @abc.abstractmethod
    def _price(self, states: float) -> float:
        """Of one parameter."""

    def _charge(self, trial: Trial) -> float:
        account = trial.model.inference
        count = len(account.names) + account.smoothing_parameters if account else len(trial.model.free)
        return count * self._price(trial.weights.sum())

    def _value(self, trial: Trial) -> float:
        return self._charge(trial) - 2 * trial.log_likelihood

    def _terms(self, trial: Trial) -> Floats:
        return self._charge(trial) * trial.weights[:, None] / trial.weights.sum() - 2 * _log_densities(trial)


@attrs.frozen
class Aic(_Criterion):
    r"""$2 k - 2 \ln L$, for $k$ estimated parameters and the likelihood $L$. Lower is better."""

    def _price(self, states: float) -> float:
        return 2.0


@attrs.frozen
class Bic(_Criterion):
    r"""$k \ln n - 2 \ln L$, for $k$ estimated parameters, $n$ sea states and the likelihood $L$."""

    def _price(self, states: float) -> float:
        return math.log(states)


def _log_densities(trial: Trial) -> Floats:
    if LogLikelihood not in trial.shared:
        values = np.where(trial.weights > 0, trial.model.logpdf(trial.record), 0.0)
        trial.shared[LogLikelihood] = (trial.weights * values)[:, None]
    return trial.shared[LogLikelihood]
