"""Arithmetic on polynomials over GF(2), held as integers: bit i is the coefficient of x^i."""

from itertools import count

X = 0b10
X_PLUS_1 = 0b11


def degree(a: int) -> int:
    return a.bit_length() - 1


def multiply(a: int, b: int) -> int:
    """
    >>> bin(multiply(0b11, 0b11))
    '0b101'
    """
    product = 0
    while b:
        lowest = b & -b
        product ^= a * lowest
        b ^= lowest
    return product


def divide(a: int, b: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    quotient, size = 0, b.bit_length()
    while (shift := a.bit_length() - size) >= 0:
        quotient |= 1 << shift
        a ^= b << shift
    return quotient, a


def multiply_mod(a: int, b: int, modulus: int) -> int:
    return divide(multiply(a, b), modulus)[1]


def power_mod(base: int, exponent: int, modulus: int) -> int:
    result = 1
    for bit in f"{exponent:b}":
        result = multiply_mod(result, result, modulus)
        if bit == "1":
            result = multiply_mod(result, base, modulus)
    return result


def power(base: int, exponent: int) -> int:
    result = 1
    for _ in range(exponent):
        result = multiply(result, base)
    return result


def factorise(a: int) -> list[tuple[int, int]]:
    """The irreducible factors in rising order, each with its multiplicity.

    >>> factorise(0b1111)
    [(3, 3)]
    """
    from flint import nmod_poly

    _, factors = nmod_poly([a >> i & 1 for i in range(a.bit_length())], 2).factor()
    return sorted((sum(int(c) << i for i, c in enumerate(factor.coeffs())), times) for factor, times in factors)


def order(element: int, irreducible: int) -> int:
    """The least k > 0 with element^k = 1 in the field of `irreducible`."""
    from flint import fmpz

    result: int = (1 << degree(irreducible)) - 1
    for prime, _ in fmpz(result).factor():
        while result % int(prime) == 0 and power_mod(element, result // int(prime), irreducible) == 1:
            result //= int(prime)
    return result


def primitive_element(irreducible: int) -> int:
    """An element whose powers are all the non-zero elements of the field of `irreducible`."""
    size = (1 << degree(irreducible)) - 1
    return next(element for element in count(1) if order(element, irreducible) == size)
