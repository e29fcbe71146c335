"""The JSON result of the CRC commands."""

from dataclasses import asdict
from typing import Any

from silcase.crc.results import CrcAnalysis, LengthResult


def _at_length(result: LengthResult) -> dict[str, Any]:
    return {
        "length": result.length,
        "hamming_distance": result.hamming_distance,
        "weights": {str(weight): count for weight, count in result.weights.items()},
        "worst": asdict(result.worst),
        "grid_worst": result.grid_worst,
        "at_max_ber": result.at_max_ber,
        "approximation": result.approximation,
        "proper": result.proper,
        "drop": result.drop,
    }


def crc_json(analysis: CrcAnalysis) -> dict[str, Any]:
    """Over several lengths, each figure is the least favourable one, and `weights` are those at the worst length."""
    results = analysis.evaluated
    return {
        "polynomial": str(analysis.polynomial),
        "width": analysis.polynomial.width,
        "max_ber": analysis.max_ber,
        "hamming_distance": min(result.hamming_distance for result in results),
        "weights": _at_length(analysis.at_worst_length)["weights"],
        "worst": asdict(analysis.worst),
        "grid_worst": max(result.grid_worst for result in results),
        "at_max_ber": max(result.at_max_ber for result in results),
        "approximation": max(result.approximation for result in results),
        "proper": all(result.proper for result in results),
        "drop": max(result.drop for result in results),
        "exact": True,
        "lengths": [_at_length(result) for result in results],
    }
