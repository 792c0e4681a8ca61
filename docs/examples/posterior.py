"""The posterior of a 50-year level, with NumPyro (`pip install numpyro`).

Ten storms a year exceed 4 m, by the amounts in `excess`. The script prints the 2.5%, 50% and 97.5% points of
the level, for which a fine grid over the two parameters gives 8.21, 10.13 and 17.50 m.

Start the chain at a shape of 0 or more. A negative one may end the distribution below the largest peak, where
the likelihood is zero.
"""

import jax
import numpy as np
import numpyro
from numpyro import distributions, infer

import seaway

excess = seaway.marginal("gpd", location=0.0, scale=1.2, shape=-0.1).ppf((np.arange(50) + 0.5) / 50)
tail = seaway.marginal("gpd", location=0.0)


@jax.jit
def likelihood_and_level(log_scale, shape):
    member = tail.with_params({"scale": jax.numpy.exp(log_scale), "shape": shape})
    return member.log_likelihood(excess), 4 + member.isf(1 / (10 * 50))


def storms():
    log_scale = numpyro.sample("log_scale", distributions.Uniform(-3, 3))
    likelihood, level = likelihood_and_level(log_scale, numpyro.sample("shape", distributions.Normal(0, 0.2)))
    numpyro.factor("peaks", likelihood)
    numpyro.deterministic("level", level)


with jax.enable_x64(True):
    start = infer.init_to_value(values={"log_scale": 0.0, "shape": 0.0})
    chain = infer.MCMC(
        infer.NUTS(storms, init_strategy=start), num_warmup=500, num_samples=4000, progress_bar=False
    )
    chain.run(jax.random.key(0))
    print(np.percentile(chain.get_samples()["level"], [2.5, 50, 97.5]))
