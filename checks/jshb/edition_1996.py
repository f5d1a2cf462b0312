"""`jshb-1996`: allowable stresses."""

from checks.check import Notice
from checks.jshb.edition import Edition
from checks.jshb.limits_1996 import BASIS

CODE = Edition(
    "Japanese Specifications for Highway Bridges, 1996",
    BASIS,
    (
        Notice(
            "note",
            "Parts I and II",
            "The rules are almost all from memory, with the clause numbers and SI values of 2002, "
            "which differ from those of 1996 by up to 2%. The edition asked for no fatigue check "
            "of main girders; that of 2017 is made unless fatigue is switched off.",
        ),
    ),
)
