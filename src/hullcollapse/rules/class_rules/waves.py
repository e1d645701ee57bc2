"""The wave coefficient and the distributions of wave loads that the CSR and UR S11 share."""

from hullcollapse.rules.checks import CalculationStep, format_number

# Values of x/L, and then the share of the midship wave moment at each.
WAVE_MOMENT = (0, 0.4, 0.65, 1), (0, 1, 1, 0)
# The values of x/L between which the wave shear force is linear.
SHEAR_POSITIONS = (0, 0.2, 0.3, 0.4, 0.6, 0.7, 0.85, 1)


def shear_distribution(aft: float, midship: float, forward: float) -> tuple[float, ...]:
    """The distribution factor at each of `SHEAR_POSITIONS`."""
    return 0, aft, aft, midship, midship, forward, forward, 0


def wave_coefficient(length: float, clause: str, symbol: str) -> CalculationStep:
    """The wave coefficient of a ship of this length, in m."""
    if length < 300:
        equation, value = "10.75 − ((300 − L)/100)^1.5", 10.75 - ((300 - length) / 100) ** 1.5
    elif length <= 350:
        return CalculationStep(clause, symbol, "10.75 for L from 300 to 350 m", "", 10.75)
    else:
        equation, value = "10.75 − ((L − 350)/150)^1.5", 10.75 - ((length - 350) / 150) ** 1.5
    numbers = equation.replace("L", format_number(length))
    return CalculationStep(clause, symbol, equation, numbers, value)
