"""The wave coefficient that the CSR and UR S11 share."""

from hullcollapse.rules.checks import CalculationStep, format_number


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
