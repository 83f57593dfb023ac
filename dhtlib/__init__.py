"""Linear codes as quantizers for distributed hypothesis testing.

This package does the computing for the book *Quantizers for distributed hypothesis testing*.
"The paper" is Khaledian, Asvadi, Dupraz and Matsumoto, "Covering Codes as Near-Optimal
Quantizers for Distributed Hypothesis Testing Against Independence", arXiv:2410.15839.
Equations such as (12) are the paper's, and numbers such as Theorem 5.2 are the book's.

The modules at the top hold the paper's mathematics. Read them in this order: `linear_code`,
`spectrum`, `laws`, `encoders`, `threshold`, `probabilities`, `optimum`, `bounds` and
`asymptotics`.

>>> import dhtlib as dht
>>> result = dht.evaluate(dht.codes.golay(), p0=0.05, epsilon=0.06)
>>> result.threshold, round(result.alpha, 4), round(result.beta, 4)
(6, 0.0125, 0.0173)
"""

import lazy_loader

__version__ = "2.0.0"

# The public names stand in __init__.pyi. A star leaves out the two that load matplotlib and sympy.
__getattr__, __dir__, _public = lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in _public if name not in ("plots", "symbolic")]
