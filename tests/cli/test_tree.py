import json
import random

from tests.support import near


def model(path, gates, events):
    body = "".join(f'<define-gate name="{name}">{formula}</define-gate>' for name, formula in gates.items())
    body += "".join(f'<define-basic-event name="{name}">{law}</define-basic-event>' for name, law in events.items())
    path.write_text(f'<opsa-mef><define-fault-tree name="t">{body}</define-fault-tree></opsa-mef>')
    return path


def gate(kind, names):
    return f"<{kind}>" + "".join(f'<event name="{name}"/>' for name in names) + f"</{kind}>"


def test_the_mission_time_reaches_the_events_and_the_report_is_drawn(run, tmp_path):
    law = '<exponential><float value="1e-9"/><system-mission-time/></exponential>'
    path = model(tmp_path / "m.xml", {"top": gate("or", "ab")}, {"a": law, "b": law})
    status, output, _ = run("tree", path, "--mission-time", "100 h", "--json", "--report", tmp_path / "r.html")
    found = json.loads(output)["trees"]["top"]
    assert (status, found["probability"], found["average"]) == (0, near(2e-7, 1e-6), near(1e-7, 1e-6))
    assert found["single_points"] == ["a", "b"]
    assert "<svg" in (tmp_path / "r.html").read_text("utf-8")


def test_a_limit_gives_status_3_and_bounds_and_no_figure(run, tmp_path):
    chance = random.Random(1)
    events = [f"e{index}" for index in range(300)]
    gates = {f"g{index}": gate("and", chance.sample(events, 3)) for index in range(900)}
    path = model(tmp_path / "m.xml", gates | {"top": gate("or", gates)}, dict.fromkeys(events, '<float value="0.01"/>'))
    status, output, error = run("tree", path, "--max-time", "1 s", "--json")
    found = json.loads(output)["trees"]["top"]
    assert (status, found["exact"], found["probability"]) == (3, False, None)
    # The sum of the cut sets is 9e-4, and they hardly overlap.
    assert found["bounds"]["lower"] < 8.99e-4
    assert found["bounds"]["upper"] > 8.9e-4
    assert "--max-time" in error


def test_separate_models_clash_unless_each_is_taken_alone(run, tmp_path):
    paths = [
        model(tmp_path / f"{p}.xml", {"top": gate("and", "ab")}, dict.fromkeys("ab", f'<float value="{p}"/>'))
        for p in (0.1, 0.2)
    ]
    status, _, error = run("tree", *paths)
    assert (status, "--each" in error) == (2, True)
    found = json.loads(run("tree", *paths, "--each", "--json")[1])["trees"]
    assert [found[f"{path}:top"]["probability"] for path in paths] == [near(0.01), near(0.04)]
