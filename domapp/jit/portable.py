"""The kernels that may run as Python. Any other waits for its machine code.

A kernel belongs here once tests/jit/test_both_ways.py reaches it, and finds that it changes no answer.
"""

PORTABLE = {
    "batch.facts:_measure_lines",
    "batch.printing:_print_lines",
    "batch.truth:_count_lines",
    "counting.limbs:add_product",
    "counting.limbs:take",
    "counting.ranks:_walk_choice",
    "counting.ranks:_walk_split",
    "counting.scan_kernels:drop_redundant",
    "counting.scan_kernels:drop_supersets",
    "counting.scan_kernels:drop_trees",
    "counting.scan_kernels:keep_sparse",
    "counting.scan_kernels:spread",
    "counting.shares:_spread_choice",
    "counting.shares:_spread_split",
    "counting.state_kernels:follow",
    "counting.state_kernels:tabulate",
    "counting.tables:_multiply",
    "counting.tables:_sum",
    "counting.tables:_sum_plain",
    "engines.block.ordering:_breadth_first",
    "engines.block.walk:plan_blocks",
    "engines.block.writing:tally_rows",
    "engines.block.writing:write_rows",
    "engines.paper.eds:walk_eds",
    "engines.paper.eds_d:walk_eds_d",
    "engines.paper.eds_g:walk_eds_g",
    "engines.search.classes:sift",
    "engines.search.mmcs:walk_minimal",
    "engines.search.needs:_drop_supersets",
    "engines.search.walk:walk_search",
    "formats.lists.lines:_write_lines",
}
