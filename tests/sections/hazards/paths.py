"""Small studies of one hazard. Each function is named by a letter, and given by its subsystems."""

X = 1e-7 * 8760
"""λ·T of the device d."""
YEARLY = "mttr: 0 h, proof_test: 1 year"
TAGS = "{PT-1: &t {device: d}, PT-2: *t, PT-3: *t, PT-4: *t, XV-1: &v {device: e}, XV-2: *v}"


def trip(*parts, keys="mode: low demand"):
    """Each part is the keys of a subsystem, or only its device."""
    written = [each if ":" in each else f"device: {each}" for each in parts]
    subsystems = [
        f"{{{each}}}" if "name:" in each else f"{{name: {'stuv'[n]}, {each}}}" for n, each in enumerate(written)
    ]
    return f"{{{keys}, subsystems: [{', '.join(subsystems)}]}}"


def threat(barriers="", keys="", name="cause", rate="0.1 /year"):
    """Barriers as they are written, or the letters of functions."""
    layers = barriers if ":" in barriers else ", ".join(f"{{function: {each}}}" for each in barriers)
    return f"{{name: {name}, rate: {rate}, {keys} barriers: [{layers}]}}"


def study(*threats, keys="", d="lambda_du: 100 FIT", e="lambda_du: 100 FIT", more="", **functions):
    return (
        f"devices: {{d: {{{d}, {YEARLY}}}, e: {{{e}, {YEARLY}}}}}\nequipment: {TAGS}\n{more}\n"
        + f"functions: {{{', '.join(f'{name}: {each}' for name, each in functions.items())}}}\n" * bool(functions)
        + f"hazards: {{H: {{{keys} threats: [{', '.join(threats)}]}}}}"
    )
