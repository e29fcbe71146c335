"""The report of a study."""

from os import PathLike
from pathlib import Path

from silcase.assessment.study import Assessment
from silcase.report.blocks import Document, Section
from silcase.report.output import write_document
from silcase.report.sections.about import about_facts
from silcase.report.sections.fmeca_summary import fmeca_section
from silcase.report.sections.function import function_section
from silcase.report.sections.hazard import hazard_section
from silcase.report.sections.link import link_section
from silcase.report.sections.tree import event_tree_section, tree_section
from silcase.report.summary import summary


def study_document(assessment: Assessment) -> Document:
    study = assessment.study
    sections: list[Section] = [
        hazard_section(name, result, assessment.functions) for name, result in assessment.hazards.items()
    ]
    sections += [function_section(name, result, study) for name, result in assessment.functions.items()]
    sections += [link_section(name, assessment.links) for name in assessment.links]
    sections += [tree_section(name, study.trees[name], result) for name, result in assessment.trees.items()]
    sections += [
        event_tree_section(name, study.event_trees[name], each) for name, each in assessment.event_trees.items()
    ]
    sections += [fmeca_section(name, result) for name, result in assessment.fmeca.items()]
    return Document(study.title, [about_facts(study.about), *summary(assessment)], sections)


def write_report(assessment: Assessment, path: str | PathLike[str]) -> None:
    """Write the report, in the format that the file's ending names. An existing file is replaced in one step."""
    write_document(study_document(assessment), Path(path))
