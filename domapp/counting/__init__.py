"""The index: exact counts, shares and the i-th set, without listing.

``reduction`` applies the pins, ``ordering`` and ``plan`` choose how to take the members apart, and
``diagram`` follows that plan. ``tables`` counts over the diagram from the bottom up; ``shares`` and ``ranks``
walk those tables from the top down. ``index`` puts them together.
"""

from domapp.questions.features import MINIMUM, OTHER_NEEDS, PINS, RIVALS, SIZES

SUPPORTS = frozenset({OTHER_NEEDS, PINS, SIZES, MINIMUM, RIVALS})
