"""Exact laws, their diffusion limit, and the evidence that counts give."""

from .alleles import AlleleLaws, shared_allele_laws
from .count_chain import count_rates, transition_matrix
from .diffusion import DiffusionLimit
from .evidence import disagrees, interval
from .exact import MAX_TIME_LAW_SIZE, ExactLaws, moran_laws
from .mutation import MutationLaws, shared_mutation_laws
from .mutation_limits import deterministic_unfit, wright_density

__all__ = [
    "MAX_TIME_LAW_SIZE",
    "AlleleLaws",
    "DiffusionLimit",
    "ExactLaws",
    "MutationLaws",
    "count_rates",
    "deterministic_unfit",
    "disagrees",
    "interval",
    "moran_laws",
    "shared_allele_laws",
    "shared_mutation_laws",
    "transition_matrix",
    "wright_density",
]
