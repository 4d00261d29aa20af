"""The index: exact counts, shares and the i-th set, without listing.

``reduction`` applies the pins, and ``order_search`` finds a tree decomposition. ``building`` then has a
``diagram`` made by one of two builders: ``top_down``, which follows a ``plan``, or ``bottom_up``, which
follows a ``schedule`` in one kernel, ``stepping``. ``tables`` counts over the diagram, and ``shares`` and
``ranks`` walk those tables. ``graded`` and ``unfolding`` keep to sizes and costs. ``index`` and ``best`` put
it all together.
"""

from domapp.questions import features

SUPPORTS = frozenset(
    {
        features.OTHER_NEEDS,
        features.PINS,
        features.SIZES,
        features.MINIMUM,
        features.MINIMAL,
        features.CONNECTED,
        features.RIVALS,
        features.QUOTAS,
        features.VALUES,
        features.COSTS,
        features.BUDGET,
    }
)
