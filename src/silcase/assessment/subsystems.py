"""The PFD or PFH of one subsystem."""

from dataclasses import dataclass

from silcase.hardware.compared import ComparedGroup, compared_hazard_rate
from silcase.hardware.model import SupplierFigure
from silcase.hardware.simplified import simplified_pfd, simplified_pfh
from silcase.sil import Mode
from silcase.study.model import Subsystem
from silcase.working import Calculation


@dataclass(frozen=True, slots=True)
class SubsystemResult:
    subsystem: Subsystem
    calculation: Calculation

    @property
    def figure(self) -> float:
        return self.calculation.value


def assess_subsystem(subsystem: Subsystem, mode: Mode) -> SubsystemResult:
    model = subsystem.model
    if isinstance(model, SupplierFigure):
        assumption = "A supplier's figure is taken as given: its test interval and conditions of use must hold here."
        return SubsystemResult(subsystem, Calculation(model.value, "the supplier's figure", (), (assumption,)))
    if isinstance(model, ComparedGroup):
        return SubsystemResult(subsystem, compared_hazard_rate(model))
    return SubsystemResult(subsystem, simplified_pfd(model) if mode.on_demand else simplified_pfh(model))
