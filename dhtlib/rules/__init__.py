"""The rules beyond the paper's, each tuned so that alpha <= epsilon.

`randomized` tosses a coin at the threshold, `likelihood` is the Neyman-Pearson test, and
`sampling` serves a quantizer that is known only by a sample, with the bound in `betting`.
A sampled scheme gets its cutoff from `order_statistics`, and its beta by `monte_carlo` or by
`importance_sampling`, which share `sampled_pairs`. Each rule returns an `OperatingPoint`, which
holds its `Method`. `evaluation` chooses among them.
"""
