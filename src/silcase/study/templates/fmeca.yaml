# An FMECA: failure modes ranked by occurrence × detection × severity, each from 1 to 10.
# Every rating is illustrative. To use a spreadsheet, write `sheet: worksheet.xlsx` in place of `modes`.
format: 1
title: Cooling unit
notes: The ratings are illustrative.

fmeca:
  cooling:
    path: [Utilities, Cooling water, Pump set]   # class, system, subsystem
    thresholds: {middle: 60, high: 125}          # it passes when no mode is high after its action
    modes:
      - id: F1
        component: pump
        function: circulate the coolant
        failure: the bearing seizes
        effects: {local: the pump stops, intermediate: no flow, final: the reactor overheats}
        sign: vibration
        detected_by: operator's round
        cause: lost lubrication
        cause_group: hardware                    # user, software, hardware, network, or your own
        occurrence: 4                            # or a `rate`
        detection: 6
        severity: 8
        category: II                             # with `probability`, the cell of the criticality matrix
        probability: C
        action: {text: fit a vibration monitor, detection: 2}   # ratings left out stay as they were
      - id: F2
        component: flow switch
        function: signal a loss of flow
        failure: it sticks closed
        effects: {local: no signal, intermediate: no alarm, final: a loss of flow goes unseen}
        sign: none
        detected_by: yearly test
        cause: scale
        cause_group: hardware
        occurrence: 2
        detection: 5
        severity: 6
        category: III
        probability: D
