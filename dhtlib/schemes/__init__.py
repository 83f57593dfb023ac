"""Binning and two sensors: Part IV of the book.

`scheme` says what the sensors send and what the centre sees. Its exact laws come from the one
table in `cosets`, and the rules do the rest. `tables` chooses between that and the sliding table,
within the `limits`. `outcomes` lists the likelihood ratios, and `memory` keeps the last such list.
`binning_exponent` has the limit for long blocks.
"""
