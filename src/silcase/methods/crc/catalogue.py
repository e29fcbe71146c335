"""Polynomials by name. Initial values, final XORs and reflection do not change which errors one CRC detects."""

import re
from dataclasses import dataclass

from silcase.methods.crc.polynomial import Polynomial


@dataclass(frozen=True, slots=True)
class Entry:
    polynomial: Polynomial
    names: tuple[str, ...]
    source: str


_REVENG = "Cook, Catalogue of parametrised CRC algorithms"
_ANNEX_H = "IEC 61784-3 annex H, as given by Rogov and Rogova"


def _entry(value: int, names: str, source: str = _REVENG) -> Entry:
    return Entry(Polynomial(value), tuple(names.split()), source)


CATALOGUE = (
    _entry(0xB, "CRC-3/GSM CRC-3/ROHC"),
    _entry(0x13, "CRC-4/G-704 CRC-4/ITU CRC-4/INTERLAKEN"),
    _entry(0x25, "CRC-5/USB"),
    _entry(0x29, "CRC-5/EPC-C1G2 CRC-5/EPC"),
    _entry(0x35, "CRC-5/G-704 CRC-5/ITU"),
    _entry(0x43, "CRC-6/G-704 CRC-6/ITU"),
    _entry(0x47, "CRC-6/CDMA2000-B"),
    _entry(0x59, "CRC-6/DARC"),
    _entry(0x67, "CRC-6/CDMA2000-A"),
    _entry(0x6F, "CRC-6/GSM"),
    _entry(0x89, "CRC-7/MMC CRC-7"),
    _entry(0xC5, "CRC-7/UMTS"),
    _entry(0xCF, "CRC-7/ROHC"),
    _entry(0x107, "CRC-8/SMBUS CRC-8/I-432-1 CRC-8/ITU CRC-8/ROHC CRC-8"),
    _entry(
        0x11D,
        "CRC-8/SAE-J1850 CRC-8/GSM-A CRC-8/HITAG CRC-8/I-CODE CRC-8/MIFARE-MAD CRC-8/TECH-3250 CRC-8/AES CRC-8/EBU",
    ),
    _entry(0x12F, "CRC-8/AUTOSAR CRC-8/OPENSAFETY CRC8H2F"),
    _entry(0x131, "CRC-8/MAXIM-DOW CRC-8/MAXIM DOW-CRC CRC-8/NRSC-5"),
    _entry(0x139, "CRC-8/DARC"),
    _entry(0x149, "CRC-8/GSM-B"),
    _entry(0x19B, "CRC-8/CDMA2000 CRC-8/LTE CRC-8/WCDMA"),
    _entry(0x1A7, "CRC-8/BLUETOOTH"),
    _entry(0x1D5, "CRC-8/DVB-S2"),
    _entry(0x575, "CRC-10/GSM"),
    _entry(0x633, "CRC-10/ATM CRC-10 CRC-10/I-610"),
    _entry(0x7D9, "CRC-10/CDMA2000"),
    _entry(0xB07, "CRC-11/UMTS"),
    _entry(0xB85, "CRC-11/FLEXRAY CRC-11"),
    _entry(0x180F, "CRC-12/DECT CRC-12-X CRC-12/UMTS CRC-12/3GPP"),
    _entry(0x1D31, "CRC-12/GSM"),
    _entry(0x1F13, "CRC-12/CDMA2000"),
    _entry(0x3CF5, "CRC-13/BBC"),
    _entry(0x4805, "CRC-14/DARC"),
    _entry(0x602D, "CRC-14/GSM"),
    _entry(0xC599, "CRC-15/CAN CRC-15 CAN"),
    _entry(0xE815, "CRC-15/MPT1327"),
    _entry(0x10589, "CRC-16/DECT-R R-CRC-16 CRC-16/DECT-X X-CRC-16"),
    _entry(0x1080B, "CRC-16/NRSC-5"),
    _entry(
        0x11021,
        "CRC-16/CCITT CRC-CCITT CCITT CRC-16/KERMIT CRC-16/XMODEM CRC-16/CCITT-FALSE CRC-16/X-25 CRC-16/GENIBUS "
        "CRC-16/DARC CRC-16/EPC CRC-16/EPC-C1G2 CRC-16/I-CODE CRC-16/GSM CRC-16/IBM-3740 CRC-16/AUTOSAR "
        "CRC-16/IBM-SDLC CRC-16/ISO-HDLC CRC-16/ISO-IEC-14443-3-B CRC-B X-25 CRC-16/ISO-IEC-14443-3-A CRC-A "
        "CRC-16/CCITT-TRUE CRC-16/V-41-LSB KERMIT CRC-16/MCRF4XX CRC-16/RIELLO CRC-16/SPI-FUJITSU "
        "CRC-16/AUG-CCITT CRC-16/TMS37157 CRC-16/ACORN CRC-16/LTE CRC-16/V-41-MSB XMODEM ZMODEM CRC-16/BLUETOOTH",
    ),
    _entry(0x11DCF, "CRC-16/PROFIBUS CRC-16/IEC-61158-2"),
    _entry(0x139B7, "CRC-16/FSOE FSOE", "ETG.5100, as public implementations of it quote it"),
    _entry(0x13D65, "CRC-16/DNP CRC-16/EN-13757"),
    _entry(0x14EAB, "CRC-16/IEC-61784-3", _ANNEX_H),
    _entry(0x15935, "CRC-16/OPENSAFETY-A CRC-16/M17"),
    _entry(0x16F63, "CRC-16/LJ1200"),
    _entry(0x1755B, "CRC-16/OPENSAFETY-B"),
    _entry(
        0x18005,
        "CRC-16/ARC CRC-16/IBM CRC-16/MODBUS CRC-16/USB ARC CRC-16/LHA CRC-IBM CRC-16/CMS CRC-16/DDS-110 "
        "CRC-16/MAXIM-DOW CRC-16/MAXIM MODBUS CRC-16/UMTS CRC-16/BUYPASS CRC-16/VERIFONE",
    ),
    _entry(0x18BB7, "CRC-16/T10-DIF"),
    _entry(0x1A097, "CRC-16/TELEDISK"),
    _entry(0x1C867, "CRC-16/CDMA2000"),
    _entry(0x3685B, "CRC-17/CAN-FD"),
    _entry(0x302899, "CRC-21/CAN-FD"),
    _entry(0x100065B, "CRC-24/BLE"),
    _entry(0x1328B63, "CRC-24/INTERLAKEN"),
    _entry(0x15D6DCB, "CRC-24/FLEXRAY CRC-24/FLEXRAY-A CRC-24/FLEXRAY-B"),
    _entry(0x1800063, "CRC-24/LTE-B CRC-24/OS-9"),
    _entry(0x1864CFB, "CRC-24/OPENPGP CRC-24/LTE-A CRC-24"),
    _entry(0x6030B9C7, "CRC-30/CDMA"),
    _entry(0x84C11DB7, "CRC-31/PHILIPS"),
    _entry(0x1000000AF, "CRC-32/XFER XFER"),
    _entry(
        0x104C11DB7,
        "CRC-32 CRC-32/ISO-HDLC CRC-32/ETHERNET CRC-32/MPEG-2 CRC-32/BZIP2 CRC-32/AAL5 CRC-32/DECT-B B-CRC-32 "
        "CRC-32/CKSUM CKSUM CRC-32/POSIX CRC-32/ADCCP CRC-32/V-42 CRC-32/XZ PKZIP CRC-32/JAMCRC JAMCRC",
    ),
    _entry(0x11EDC6F41, "CRC-32C CRC-32/ISCSI CRC-32/CASTAGNOLI CRC-32/BASE91-C CRC-32/INTERLAKEN CRC-32/NVME"),
    _entry(0x1741B8CD7, "CRC-32K CRC-32/MEF"),
    _entry(0x18001801B, "CRC-32/CD-ROM-EDC"),
    _entry(0x1814141AB, "CRC-32Q CRC-32/AIXM"),
    _entry(0x1A833982B, "CRC-32/BASE91-D CRC-32D"),
    _entry(0x1F1922815, "CRC-32/IEC-61784-3", _ANNEX_H),
    _entry(0x1F4ACFB13, "CRC-32/AUTOSAR CRC-32/OPC-UA-SAFETY CRC32P4", f"{_REVENG}; OPC UA Part 15: Safety"),
    _entry(0x10004820009, "CRC-40/GSM"),
    _entry(0x1000000000000001B, "CRC-64/GO-ISO"),
    _entry(0x1259C84CBA6426349, "CRC-64/MS"),
    _entry(0x142F0E1EBA9EA3693, "CRC-64/ECMA-182 CRC-64/XZ CRC-64 CRC-64/WE CRC-64/GO-ECMA"),
    _entry(0x1AD93D23594C935A9, "CRC-64/REDIS"),
    _entry(0x1AD93D23594C93659, "CRC-64/NVME"),
    _entry(0x4308C0111011401440411, "CRC-82/DARC"),
)


def spelling(name: str) -> str:
    """What is left of a name when letter case and punctuation are set aside."""
    return re.sub(r"[\s/_.-]", "", name).upper()


_BY_NAME = {spelling(name): entry.polynomial for entry in CATALOGUE for name in entry.names}
_BY_POLYNOMIAL = {entry.polynomial: entry for entry in CATALOGUE}
_SETTLED_WIDTHS = (15, 32)
"""CRC-15 and CRC-32 are each in common use for one polynomial only."""

CAN = _BY_NAME["CAN"]


def look_up(name: str) -> Polynomial | None:
    return _BY_NAME.get(spelling(name))


def namesakes(name: str) -> tuple[Polynomial, ...]:
    """The other polynomials that a name may stand for, if it tells only the width."""
    if (found := look_up(name)) is None or spelling(name) != f"CRC{found.width}" or found.width in _SETTLED_WIDTHS:
        return ()
    return tuple(other for other in _BY_POLYNOMIAL if other.width == found.width and other != found)


def entry_of(polynomial: Polynomial) -> Entry | None:
    return _BY_POLYNOMIAL.get(polynomial)


def name_of(polynomial: Polynomial) -> str | None:
    entry = entry_of(polynomial)
    return entry.names[0] if entry else None
