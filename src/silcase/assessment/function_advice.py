"""What would make a failing function pass."""

from collections.abc import Mapping
from dataclasses import replace

from silcase.assessment.advice import Advice
from silcase.assessment.functions import FunctionResult, assess_function
from silcase.assessment.link_advice import link_fixes
from silcase.assessment.links import CrcResults, LinkResult


def advise_function(result: FunctionResult, links: Mapping[str, LinkResult], crcs: CrcResults) -> FunctionResult:
    if result.passed is not False:
        return result
    fixes: list[Advice] = []
    for name in result.function.links:

        def enough(changed: LinkResult, name: str = name) -> bool:
            return (
                replace(assess_function(result.function, {**links, name: changed}), target=result.target).passed is True
            )

        fixes += link_fixes(name, links[name], crcs, enough)
    return replace(result, advice=tuple(fixes))
