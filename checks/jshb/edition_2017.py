"""`jshb-2017`: partial factors."""

from checks.check import Notice
from checks.jshb.edition import Edition
from checks.jshb.limits_2017 import BASIS

CODE = Edition(
    "Japanese Specifications for Highway Bridges, 2017",
    BASIS,
    (
        Notice(
            "note",
            "Parts I and II",
            "The rules come from published calculations and from memory, not from the text of the "
            "2017 edition. The 2025 revision, for designs begun from April 2026, is not covered.",
        ),
    ),
)
