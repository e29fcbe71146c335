format: 1
title: Criticality of a collision avoidance system, after Shcherbak, Gnatyuk, Sydorenko and Shakhoval
notes: >
  The failures, ratings and actions are the paper's. Its components are matched to them here, and the functions,
  effects, causes, categories and probabilities are illustrative.

fmeca:
  tcas:
    path: [On-board systems, Surveillance and collision avoidance, TCAS]
    components:
      antenna: [send and receive radio signals]
      computer: [compute advisories, test the system]
      transponder: [answer interrogations]
      indicator: [show vertical speed, show traffic, show advisories]
      control panel: [select the mode]
    modes:
      - id: D1
        component: antenna
        function: send and receive radio signals
        failure: directional antenna fails
        effects: {local: no bearing to other aircraft, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: corroded connector
        cause_group: hardware
        occurrence: 2
        detection: 4
        severity: 9
        category: II
        probability: 0.005
        action: {text: inspect and repair the antenna, detection: 3}
      - id: D2
        component: computer
        function: compute advisories
        failure: computer fails
        effects: {local: no tracks are computed, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: worn power supply
        cause_group: hardware
        occurrence: 2
        detection: 7
        severity: 8
        category: II
        probability: 0.005
        action: {text: &repair inspect and repair the computer, detection: 6, severity: 7}
      - id: D3
        component: computer
        function: test the system
        failure: TCAS FAIL
        effects: {local: the self-test stops the system, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: software fault
        cause_group: software
        occurrence: 3
        detection: 6
        severity: 7
        category: III
        probability: 0.03
        action: {text: *repair, detection: 5}
      - id: D4
        component: transponder
        function: answer interrogations
        failure: XPNDR FAIL
        effects: {local: no replies are sent, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: data bus fault
        cause_group: network
        occurrence: 3
        detection: 6
        severity: 7
        category: III
        probability: 0.03
        action: {text: *repair, severity: 6}
      - id: D5
        component: control panel
        function: select the mode
        failure: TCAS OFF
        effects: {local: the system stays in standby, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: wrong mode selected
        cause_group: user
        occurrence: 2
        detection: 7
        severity: 9
        category: I
        probability: 0.005
        action: {text: *repair, detection: 6, severity: 8}
      - id: D6
        component: indicator
        function: show vertical speed
        failure: VSI FAIL
        effects: {local: no vertical speed is shown, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: display driver fault
        cause_group: hardware
        occurrence: 3
        detection: 6
        severity: 7
        category: III
        probability: 0.03
        action: {text: *repair, severity: 6}
      - id: D7
        component: indicator
        function: show traffic
        failure: TD FAIL
        effects: {local: no traffic is shown, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: display software fault
        cause_group: software
        occurrence: 3
        detection: 6
        severity: 8
        category: II
        probability: 0.03
        action: {text: *repair, detection: 5}
      - id: D8
        component: indicator
        function: show advisories
        failure: RA FAIL
        effects: {local: no advisory is shown, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: lost message from the computer
        cause_group: network
        occurrence: 2
        detection: 7
        severity: 8
        category: II
        probability: 0.005
        action: {text: *repair, severity: 7}
      - id: D9
        component: control panel
        function: select the mode
        failure: control panel fails
        effects: {local: the mode cannot be changed, intermediate: TCAS is degraded, final: less warning of a collision}
        sign: flag on the VSI/TRA display
        detected_by: TCAS self-test
        cause: worn switch
        cause_group: hardware
        occurrence: 2
        detection: 4
        severity: 6
        category: IV
        probability: 0.005
