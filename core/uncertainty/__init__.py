"""How sure the figures are: sampling bands, the spread between archives, and sensitivities."""
