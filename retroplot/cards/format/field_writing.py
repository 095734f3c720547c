"""From one value to the characters of its field."""

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real

import numpy as np

from retroplot.cards.format.cursor import Slot
from retroplot.cards.format.descriptors import Field
from retroplot.cards.format.field_reading import FieldError

_BASES = {"I": "d", "B": "b", "O": "o", "Z": "X"}
#: The digits that tell any double from the next, which `G0` writes.
_ALL_DIGITS = 17


def write_field(value: object, slot: Slot, dialect: str) -> str | None:
    """Give the field's characters, or None if the value does not fit."""
    if slot.field.code == "G" and not slot.field.width:
        slot = slot._replace(field=_general(value, slot))
    field = slot.field
    if field.is_text:
        if not isinstance(value, str):
            raise FieldError("text")
        kept = value[-field.width :] if field.code == "R" else value[: field.width]
        return kept.rjust(field.width)
    if field.code == "L":
        if not isinstance(value, bool | np.bool_):
            raise FieldError("True or False")
        return ("T" if value else "F").rjust(field.width)
    if not isinstance(value, Real) or isinstance(value, bool):
        raise FieldError("a number")
    text = _real(_as_float(value), slot, dialect) if field.is_real else _whole(value, slot)
    if text is not None and not field.width:
        return text or " "
    return text.rjust(field.width) if text is not None and len(text) <= field.width else None


def _general(value: object, slot: Slot) -> Field:
    """The field that `G0` stands for, which depends on the kind of value."""
    if isinstance(value, str):
        return Field("A", len(value))
    if isinstance(value, bool | np.bool_):
        return Field("L", 1)
    if isinstance(value, Integral):
        return Field("I", 0)
    return slot.field


def _as_float(value: Real) -> float:
    try:
        return float(value)
    except OverflowError:
        raise FieldError("a number below 1.8E308") from None


def _whole(value: Real, slot: Slot) -> str:
    field = slot.field
    if not isinstance(value, Integral) and not _as_float(value).is_integer():
        raise FieldError("a whole number")
    number = int(value) if isinstance(value, Integral) else int(float(value))
    if not (-(2**63) if field.code == "I" else 0) <= number < 2**63:
        raise FieldError(f"a{'' if field.code == 'I' else 'n unsigned'} whole number of 64 bits")
    if number == 0 and field.digits == 0:
        return ""
    sign = _sign(number < 0, slot) if field.code == "I" else ""
    return sign + format(abs(number), _BASES[field.code]).zfill(field.digits or 0)


def _sign(negative: bool, slot: Slot) -> str:
    return "-" if negative else "+" if slot.plus_sign else ""


def _real(value: float, slot: Slot, dialect: str) -> str | None:
    field, decimals = slot.field, slot.field.digits or 0
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return _infinity(value, slot)
    if field.code == "F":
        return _fixed(value, field.width, decimals, slot, dialect)
    if not field.width and not decimals:
        decimals = _ALL_DIGITS
        shown = decimals - (field.code == "G" and slot.scale > 0)
        slot = slot._replace(field=field._replace(digits=shown))
    if field.code == "G" and decimals:
        power = _significant(value, decimals)[1] if value else 1
        if 0 <= power <= decimals:
            unscaled = slot._replace(scale=0)
            if not field.width:
                return _fixed(value, decimals + 3, decimals - power, unscaled, dialect)
            blanks = (field.exponent or 2) + 2
            text = _fixed(value, field.width - blanks, decimals - power, unscaled, dialect)
            return text + " " * blanks
    return _exponential(value, slot, dialect)


def _infinity(value: float, slot: Slot) -> str:
    width = slot.field.width
    sign = "" if value > 0 and width == len("Inf") else _sign(value < 0, slot)
    return sign + ("Infinity" if width >= len(sign + "Infinity") else "Inf")


def _fixed(value: float, width: int, decimals: int, slot: Slot, dialect: str) -> str:
    if slot.scale:
        units = round(Fraction(abs(value)) * Fraction(10) ** (decimals + slot.scale))
        if units.bit_length() > 4 * min(width or 3000, 3000):
            return "*" * (width + 1)
        digits = str(units).zfill(decimals + 1)
        text = f"{digits[: len(digits) - decimals]}.{digits[len(digits) - decimals :]}"
    else:
        text = f"{abs(value):#.{decimals}f}"
    sign = _sign(_shows_minus(value, text, dialect), slot)
    crowded = len(sign + text) > width or (dialect == "cdc" and value != 0)
    return sign + (text.removeprefix("0") if crowded and decimals else text)


def _shows_minus(value: float, digits: str, dialect: str) -> bool:
    return math.copysign(1, value) < 0 and (dialect == "cdc" or bool(digits.strip("0.")))


def _significant(value: float, count: int) -> tuple[str, int]:
    """The digits and power of ten of a value written as 0.ddd."""
    mantissa, power = f"{abs(value):.{count - 1}e}".split("e")
    return mantissa.replace(".", ""), int(power) + 1


def _mantissa(value: float, slot: Slot) -> tuple[str, int]:
    """The digits with their point, and the power of ten that goes with them."""
    code, scale, decimals = slot.field.code, slot.scale, slot.field.digits or 0
    if code == "EN":
        return _engineering(value, decimals)
    if code == "ES":
        scale = 1
    if not -decimals < scale < decimals + 2:
        raise FieldError(f"a scale factor from {1 - decimals}P to {decimals + 1}P, not {scale}P")
    digits, power = _significant(value, decimals + min(scale, 1))
    mantissa = f"{digits[:scale]}.{digits[scale:]}" if scale > 0 else f".{'0' * -scale}{digits}"
    return mantissa, power - scale if value else 0


def _engineering(value: float, decimals: int) -> tuple[str, int]:
    exact_power = Decimal(value).adjusted()
    digits, power = _significant(value, exact_power % 3 + 1 + decimals)
    # Rounding may have carried into another place.
    whole = (power - 1) % 3 + 1
    return (
        f"{digits.ljust(whole, '0')[:whole]}.{digits[whole:].ljust(decimals, '0')[:decimals]}",
        power - whole,
    )


def _exponential(value: float, slot: Slot, dialect: str) -> str | None:
    field = slot.field
    mantissa, power = _mantissa(value, slot)
    if (exponent := _exponent(power, slot)) is None:
        return None
    sign = _sign(_shows_minus(value, mantissa, dialect), slot)
    if not field.width:
        return sign + "0" * mantissa.startswith(".") + mantissa + exponent
    if dialect == "cdc" and value == 0:
        blanks = len(mantissa.partition(".")[2] + exponent)
        return f"{sign}0.".ljust(min(field.width, len(sign) + 2 + blanks))
    room = dialect == "f77" and mantissa[0] == "." and len(sign + mantissa + exponent) < field.width
    return sign + "0" * room + mantissa + exponent


def _exponent(power: int, slot: Slot) -> str | None:
    field = slot.field
    letter = "D" if field.code == "D" else "E"
    if not field.width and not (power and field.exponent):
        return f"{letter}{power:+d}" if power else ""
    width = field.exponent or 2
    if len(text := f"{power:+0{width + 1}d}") == width + 1:
        return letter + text
    return text if field.exponent is None and len(text) == 4 else None
