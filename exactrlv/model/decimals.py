"""Writing exact numbers as text. GMP does it, so Python's 4,300-digit limit never applies."""

from fractions import Fraction

from gmpy2 import mpz

DEFAULT_DIGITS = 20


def exact_text(value: Fraction | int) -> str:
    """`n/d` in lowest terms, or `n` for an integer."""
    numerator = str(mpz(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{mpz(value.denominator)}"


def decimal_text(value: Fraction | int, digits: int = DEFAULT_DIGITS) -> str:
    """Correctly rounded to `digits` significant digits, ties to even, without trailing zeros.

    >>> decimal_text(Fraction(2, 3), 4), decimal_text(Fraction(1, 4_000_000))
    ('0.6667', '2.5e-7')
    """
    if not value:
        return "0"
    mantissa, exponent, against_half = leading_digits(value, digits)
    if against_half > 0 or (against_half == 0 and mantissa % 2):
        mantissa += 1
    text = str(mpz(mantissa))
    point = len(text) + exponent
    text = text.rstrip("0")
    if not -6 < point <= 21:
        text = f"{text[0]}.{text[1:]}".rstrip(".") + f"e{point - 1}"
    elif point <= 0:
        text = "0." + "0" * -point + text
    elif point < len(text):
        text = f"{text[:point]}.{text[point:]}"
    else:
        text = text.ljust(point, "0")
    return "-" + text if value.numerator < 0 else text


def leading_digits(value: Fraction | int, digits: int) -> tuple[int, int, int]:
    """Cut a non-zero |value| to mantissa · 10^exponent, with `digits` digits in the mantissa.

    The third result is −1, 0 or 1 as what was cut off is below, at or above half a last place.
    """
    numerator, denominator = abs(mpz(value.numerator)), mpz(value.denominator)
    # num_digits may be one too high, so start with digits to spare and drop them.
    exponent = numerator.num_digits() - denominator.num_digits() - digits - 2
    if exponent < 0:
        numerator *= mpz(10) ** -exponent
    else:
        denominator *= mpz(10) ** exponent
    long_mantissa, remainder = divmod(numerator, denominator)
    spare = len(str(long_mantissa)) - digits
    mantissa, dropped = divmod(int(long_mantissa), 10**spare)
    excess = 2 * dropped + bool(remainder) - 10**spare
    return mantissa, exponent + spare, (excess > 0) - (excess < 0)


def brief(value: Fraction | int) -> str:
    """A number in a message: its decimal if that is short and exact, else its fraction."""
    decimal, exact = decimal_text(value), exact_text(value)
    if len(exact) > 120:
        return f"about {decimal}"
    return decimal if Fraction(decimal) == value else exact
