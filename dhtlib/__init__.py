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

from importlib import import_module
from types import ModuleType

from . import atlas, codes, printed
from .advice.annealing import search
from .advice.comparison import report
from .advice.converse import type2_floor
from .advice.recommendation import best_code
from .advice.scheme_search import best_scheme
from .asymptotics import ahlswede_csiszar, distortion, divergence, entropy, exponents, han
from .bounds import type1_bounds, type2_bounds
from .curves import Roc, roc
from .display.tables import Table
from .files import parse_code, read_code, read_design, read_records, write_code, write_design
from .keyed.certifying import keyed_design
from .keyed.choosing import best_design
from .keyed.design import KeyedDesign
from .linear_code import LinearCode, all_words
from .nodes.deciding import decide
from .nodes.simulation import Estimate, estimate, simulate
from .optimum import optimize, solve_ilp
from .probabilities import distance_distribution, type1_error, type1_weights, type2_error
from .result import Iteration, Result
from .rules.evaluation import evaluate
from .schemes.binning_exponent import shimokawa_han_amari
from .schemes.scheme import Scheme
from .spectrum import Spectrum

__version__ = "1.0.0"

__all__ = [
    "Estimate",
    "Iteration",
    "KeyedDesign",
    "LinearCode",
    "Result",
    "Roc",
    "Scheme",
    "Spectrum",
    "Table",
    "ahlswede_csiszar",
    "all_words",
    "atlas",
    "best_code",
    "best_design",
    "best_scheme",
    "codes",
    "decide",
    "distance_distribution",
    "distortion",
    "divergence",
    "entropy",
    "estimate",
    "evaluate",
    "exponents",
    "han",
    "keyed_design",
    "optimize",
    "parse_code",
    "printed",
    "read_code",
    "read_design",
    "read_records",
    "report",
    "roc",
    "search",
    "shimokawa_han_amari",
    "simulate",
    "solve_ilp",
    "type1_bounds",
    "type1_error",
    "type1_weights",
    "type2_bounds",
    "type2_error",
    "type2_floor",
    "write_code",
    "write_design",
]


def __getattr__(name: str) -> ModuleType:
    """Load the modules that need matplotlib or sympy on first use."""
    if name in ("plots", "symbolic"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
