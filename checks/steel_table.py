"""The standards' steels: how each may be written, and its yield by thickness.

Patterns match a name in capitals with no spaces or punctuation. docs/steels.md gives the sources.
"""

from dataclasses import dataclass

KSI = 6.894757293168361  # MPa


@dataclass(frozen=True)
class Entry:
    name: str
    pattern: str
    thicknesses: tuple[float, ...]  # the greatest for each yield
    yields: tuple[float, ...]
    confirmed: bool = True


def _jis(name: str, pattern: str, *yields: float, confirmed: bool = True) -> tuple[Entry, ...]:
    """The grade, and its -H plates, which keep their yield at any thickness.

    JSHB designs every plate up to 40 mm with the standard's yield for 16 to 40 mm.
    """
    pattern = f"(JIS)?(G3106|G3114)?{pattern}(N|Q|TMC)?"
    return (
        Entry(name, f"{pattern}(Z[123]5S?)?", (40, 75, 100), yields, confirmed),
        Entry(f"{name}-H", f"{pattern}H(Z[123]5S?)?", (100,), yields[:1], confirmed),
    )


def _sbhs(strength: int, thickest: float) -> tuple[Entry, ...]:
    names = f"SBHS{strength}", f"SBHS{strength}W"
    return tuple(Entry(name, f"(JIS)?(G3140)?{name}", (thickest,), (strength,)) for name in names)


def _a709(grade: str, ksi: tuple[int, ...], mpa: tuple[int, ...]) -> tuple[Entry, ...]:
    """The inch-pound grade and its metric twin, whose figures are rounded apart."""
    inch, metric = grade.format(ksi[0]), grade.format(mpa[0])

    def pattern(name: str) -> str:
        # T and F, with a temperature zone, order the toughness.
        return f"(ASTM|AASHTO)?((A709M?)+|M270M?)?(GRADE|GR)?{name.replace(' ', '')}([TF][123]?)?"

    return (
        Entry(
            f"A709 {inch}", pattern(inch), (63.5, 101.6)[-len(ksi) :], tuple(KSI * y for y in ksi)
        ),
        Entry(f"A709M {metric}", pattern(metric), (65, 100)[-len(mpa) :], mpa),
    )


def _en(name: str, qualities: str, *yields: float, confirmed: bool = True) -> Entry:
    pattern = f"(EN10025[2-6]?)?{name[:4]}({qualities})(AR|N|M)?(Z[123]5)?"
    return Entry(name, pattern, (16, 40, 63, 80, 100, 150)[: len(yields)], yields, confirmed)


TABLE = (
    *_jis("SM400", "SM400[ABC]?", 235, 215, 215),
    *_jis("SM490", "SM490[ABC]?", 315, 295, 295),
    *_jis("SM490Y", "SM490Y[AB]?", 355, 335, 325),
    *_jis("SM520", "SM520[BC]?", 355, 335, 325),
    *_jis("SM570", "SM570", 450, 430, 420),
    *_jis("SMA400W", "SMA400[ABC]?[WP]?", 235, 215, 215, confirmed=False),
    *_jis("SMA490W", "SMA490[ABC]?[WP]?", 355, 335, 325),
    *_jis("SMA570W", "SMA570[WP]?", 450, 430, 420),
    *_sbhs(400, 100),
    *_sbhs(500, 100),
    *_sbhs(700, 75),
    *_a709("{}", (36,), (250,)),
    *_a709("{}", (50,), (345,)),
    *_a709("{}W", (50,), (345,)),
    *_a709("HPS {}W", (50,), (345,)),
    *_a709("HPS {}W", (70,), (485,)),
    *_a709("HPS {}W", (100, 90), (690, 620)),
    # The first match wins, so that S355M is not read as S355 delivered +M.
    _en("S275M", "ML?", 275, 265, 255, 245, 245, confirmed=False),
    _en("S355M", "ML?", 355, 345, 335, 325, 325),
    _en("S420M", "ML?", 420, 400, 390, 380, 370),
    _en("S460M", "ML?", 460, 440, 430, 410, 400),
    _en("S275", "|JR|J0|J2|NL?", 275, 265, 255, 245, 235, 225),
    _en("S355", "|JR|J0|J2|K2|NL?", 355, 345, 335, 325, 315, 295),
    _en("S420", "|NL?", 420, 400, 390, 370, 360, 340),
    _en("S460", "|NL?", 460, 440, 430, 410, 400, 380),
    _en("S450", "|J0", 450, 430, 410, 390, 380, 380),
    _en("S355W", "(J0|J2|K2)?W", 355, 345, 335, 325, 315, 295, confirmed=False),
    Entry("S460Q", "(EN100256?)?S460Q(L1?)?", (50, 100, 150), (460, 440, 400), confirmed=False),
)
