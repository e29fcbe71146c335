"""List the small changes to the source that no test notices. It needs the `test` and `mutation` extras, and fork().

python tools/mutate.py core/sil.py 'methods/hardware/*.py'      each against the tests that mirror its folder
python tools/mutate.py 'study/*.py' -- tests/sections           what follows `--` goes to pytest
python tools/mutate.py core/sil.py --again first.log            only the survivors in the saved output of a run
python tools/mutate.py 'methods/*/*.py' --since main            only the lines that differ from that commit

Cosmic Ray makes the mutants. Its own runner rewrites the source and starts Python anew for each one, so here each is
loaded into a fork of one pytest session, and meets only the tests that call the changed function, the quickest first.
"""

import argparse
import gc
import importlib
import inspect
import os
import pickle
import re
import resource
import signal
import subprocess
import sys
import tempfile
import time
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, FunctionType

import parso
import pytest
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.plugins import get_operator

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "src" / "silcase"
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["mutation"]
PYTEST = ["-p", "no:cacheprovider", "-p", "no:xdist", "-p", "no:terminal", "--assert=plain", "--capture=no"]
STDERR = os.dup(2)
OPPOSITES = {"min": "max", "max": "min", "any": "all", "all": "any", "+=": "-=", "-=": "+=", "|=": "&="}


class ReplaceToken(Operator):
    """What Cosmic Ray lacks: a 2 % change of a float, each letter of a row such as "AABC", and min for max."""

    @staticmethod
    def replacements(node):
        if node.type == "number":
            value = int(node.value, 0) if node.value.lower().startswith("0x") else float(node.value)
            if value and not node.value.replace("_", "").isdigit():
                return [f"{value * 1.02:.6g}", f"{value * 0.98:.6g}"]
            return [f"({node.value} + 1)", f"({node.value} - 1)"]
        if node.type == "string" and (row := node.value[1:-1]).isalpha() and row.isupper() and len(row) > 3:
            return [f'"{row[:i]}{"L" if old == "M" else "M"}{row[i + 1 :]}"' for i, old in enumerate(row)]
        if node.type in ("name", "operator") and node.value in OPPOSITES:
            return [OPPOSITES[node.value]]
        return []

    def mutation_positions(self, node):
        return [(node.start_pos, node.end_pos) for _ in self.replacements(node)]

    def mutate(self, node, index):
        node.value = self.replacements(node)[index]
        return node

    @classmethod
    def examples(cls):
        return ()


@dataclass(frozen=True)
class Mutant:
    line: int
    change: str
    source: str


def nodes(node):
    yield node
    for child in getattr(node, "children", ()):
        yield from nodes(child)


def difference(old, new):
    same = next((place for place, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), len(old))
    start = max(0, same - 30)
    return f"{old[start : start + 60].strip()}   ⇒   {new[start : start + 65].strip()}"


def adds(text, old, new):
    return new.replace(" ", "").count(text) > old.replace(" ", "").count(text)


def changed_lines(path, commit):
    """The numbers of the lines that differ from a commit, saved in git or not. In a new file, that is all of them."""

    def git(*arguments):
        command = ["git", *arguments, "--", path.name]
        return subprocess.run(command, cwd=path.parent, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout

    if not git("ls-tree", "--name-only", commit):
        return set(range(1, len(path.read_text("utf-8").splitlines()) + 1))
    patch = git("diff", "--unified=0", "--inter-hunk-context=0", "--no-color", "--no-ext-diff", commit)
    hunks = re.findall(r"^@@ \S+ \+(\d+)(?:,(\d+))? @@", patch, re.MULTILINE)
    return {int(start) + offset for start, count in hunks for offset in range(int(count or 1))}


def mutants(source, lines=None):
    """The mutants of the given lines, or of all."""
    if lines is not None and not lines:
        return
    operators = [ReplaceToken(), *(get_operator(f"core/{name}")() for name in SETTINGS["operators"])]
    statements = parso.parse(source).children
    texts = [statement.get_code() for statement in statements]
    for place, statement in enumerate(statements):
        before, after, found = "".join(texts[:place]), "".join(texts[place + 1 :]), list(nodes(statement))
        for operator in operators:
            spans = (span for node in found for span in operator.mutation_positions(node))
            for occurrence, ((first, _), (last, _)) in enumerate(spans):
                if lines is not None and lines.isdisjoint(range(first, last + 1)):
                    continue
                changed = before + (mutate_code(texts[place], operator, occurrence) or texts[place]) + after
                pairs = enumerate(zip(source.splitlines(), changed.splitlines(), strict=False), 1)
                line, old, new = next(((n, old, new) for n, (old, new) in pairs if old != new), (0, "", ""))
                wanted = line and (lines is None or line in lines)
                if wanted and not any(adds(text, old, new) for text in SETTINGS["never_write"]):
                    yield Mutant(line, difference(old, new), changed)


def functions(code):
    """The code of each function and method of a module, by its name and line."""
    found = {}
    for inner in (each for each in code.co_consts if isinstance(each, CodeType) and "<" not in each.co_name):
        is_class = not inner.co_flags & inspect.CO_NEWLOCALS
        found |= functions(inner) if is_class else {(inner.co_qualname, inner.co_firstlineno): inner}
    return found


def passes_in_a_fork(job, seconds):
    if not (child := os.fork()):
        try:
            signal.alarm(seconds)
            resource.setrlimit(resource.RLIMIT_DATA, (SETTINGS["memory_gb"] * 2**30,) * 2)
            job()
            os._exit(0)
        finally:
            os._exit(1)
    return os.waitpid(child, 0)[1] == 0


def own_modules():
    return {name: module for name, module in sys.modules.items() if name.split(".")[0] in ("silcase", "tests")}


def run_tests(items):
    for item, following in zip(items, [*items[1:], None], strict=False):
        item.ihook.pytest_runtest_protocol(item=item, nextitem=following)


class StopAtFailure:
    """Ends the fork before pytest spends time on a traceback."""

    expected = False
    """Whether a mutant is loaded. Any other failure is shown."""

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        if call.excinfo and not call.excinfo.errisinstance((pytest.skip.Exception, pytest.xfail.Exception)):
            if not StopAtFailure.expected:
                os.write(STDERR, f"{item.nodeid} fails with no mutant: {call.excinfo.exconly()}\n".encode())
            os._exit(1)


class Campaign(StopAtFailure):
    """Takes the place of pytest's loop over the tests."""

    def __init__(self, paths, arguments, earlier):
        """`paths` gives the lines to change in each module, or None for all."""
        self.paths, self.arguments, self.earlier, self.finished = paths, arguments, earlier, False

    def survey(self, items):
        """For each test its duration and the functions that it calls; and the libraries that the tests import."""

        def job():
            tests, files = [], set(map(str, self.paths))
            for item, following in zip(items, [*items[1:], None], strict=True):
                for module in own_modules().values():
                    for value in vars(module).values():
                        if hasattr(type(value), "cache_clear"):
                            value.cache_clear()
                called, start = set(), time.perf_counter()
                sys.settrace(lambda frame, *_, called=called: called.add(frame.f_code))
                item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
                sys.settrace(None)
                names = {(code.co_filename, code.co_qualname) for code in called if code.co_filename in files}
                tests.append((time.perf_counter() - start, names))
            pickle.dump((tests, list(sys.modules)), record)
            record.flush()

        with tempfile.TemporaryFile() as record:
            if not passes_in_a_fork(job, 0):
                pytest.exit("the tests fail with no mutant", 2)
            record.seek(0)
            return pickle.load(record)

    def afresh(self, path, code):
        """A table or a default has been copied by whoever imported it, so everything is imported again."""
        for name in own_modules():
            del sys.modules[name]
        load = SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: code if loader.path == str(path) else load(loader, name)
        # A test file of the module's own name is the likeliest to notice.
        files = sorted({item.path for item in self.items}, key=lambda file: file.name != f"test_{path.name}")
        options = [each for each in self.arguments if not Path(each).exists()]
        if pytest.main([*PYTEST, *map(str, files), *options], [StopAtFailure(), QuickestFirst(self.seconds)]):
            os._exit(1)

    def survives(self, path, mutant, original, live):
        code = compile(mutant.source, str(path), "exec", dont_inherit=True)
        changed = {key: new for key, new in functions(code).items() if new != original.get(key)}
        names = {(str(path), name) for name, _ in changed}
        items = [item for item in self.items if names & self.calls[item.nodeid]]
        # A function that no test calls may have built a table at import.
        if not items or not all(key in live for key in changed):
            return passes_in_a_fork(lambda: self.afresh(path, code), self.patience(self.items) + 10)

        def job():
            for key, new in changed.items():
                live[key].__code__ = new
            run_tests(items)

        return passes_in_a_fork(job, self.patience(items))

    def patience(self, items):
        return 2 + round(3 * sum(self.seconds[item.nodeid] for item in items))

    def replaceable(self, path):
        """The functions whose code can be swapped. A closure that was made at import would keep the old code."""
        found = {each: each.__code__ for each in self.functions if each.__code__.co_filename == str(path)}
        makers = {code.co_qualname.split(".<locals>")[0] for code in found.values() if "<locals>" in code.co_qualname}
        kept = {each: code for each, code in found.items() if code.co_qualname not in makers}
        return {(code.co_qualname, code.co_firstlineno): each for each, code in kept.items()}

    def report(self, path):
        source = path.read_text("utf-8")
        original = functions(compile(source, str(path), "exec", dont_inherit=True))
        live = self.replaceable(path)
        count = survivors = 0
        for mutant in mutants(source, self.paths[path]):
            row = f"  {path.name}:{mutant.line}: {mutant.change}"
            if self.earlier is not None and row not in self.earlier:
                continue
            with suppress(SyntaxError):
                if self.survives(path, mutant, original, live):
                    survivors += 1
                    print(row, flush=True)
                count += 1
        name = path.relative_to(PACKAGE)
        print(f"{name}: {count} mutants, {count - survivors} killed, {survivors} survive", flush=True)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        if session.testsfailed or not session.items:
            pytest.exit("the tests could not be collected", 2)
        tests, libraries = self.survey(session.items)
        self.seconds = {item.nodeid: seconds for item, (seconds, _) in zip(session.items, tests, strict=True)}
        self.calls = {item.nodeid: names for item, (_, names) in zip(session.items, tests, strict=True)}
        self.items = sorted(session.items, key=lambda item: self.seconds[item.nodeid])
        for name in libraries:
            with suppress(Exception):
                importlib.import_module(name)
        self.functions = [each for each in gc.get_objects() if type(each) is FunctionType]
        gc.freeze()
        # Without this, a fault in the means of loading would pass for a perfect score.
        first = next(iter(self.paths))
        if not self.survives(first, Mutant(0, "", first.read_text("utf-8")), {}, {}):
            pytest.exit("the tests fail when the source is imported again", 2)
        StopAtFailure.expected = True
        for path in self.paths:
            self.report(path)
        self.finished = True
        return True


@dataclass(frozen=True, eq=False)
class QuickestFirst:
    seconds: dict[str, float]

    def pytest_collection_modifyitems(self, items):
        items.sort(key=lambda item: self.seconds.get(item.nodeid, 0))


def mirror(path):
    """The tests of a module: the folder that mirrors its own, or for a module on its own the file of its name."""
    *folders, name = path.relative_to(PACKAGE).parts
    for start in range(len(folders) + 1):
        folder = ROOT.joinpath("tests", *folders[start:])
        if folders[start:] and folder.is_dir():
            return folder
    if (file := ROOT / "tests" / f"test_{name}").exists():
        return file
    sys.exit(f"No tests mirror {path.relative_to(ROOT)}: name them after `--`.")


def main():
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("patterns", nargs="+", help="the end of a path under src/silcase, with any wildcards")
    parser.add_argument("--again", type=Path, metavar="LOG", help="the output of a run on the same source")
    parser.add_argument("--since", metavar="COMMIT", help="only the lines that have changed since then")
    options, extra = parser.parse_args(sys.argv[1:split]), sys.argv[split + 1 :]
    earlier = set(options.again.read_text("utf-8").splitlines()) if options.again else None
    os.chdir(ROOT)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.path.insert(0, str(PACKAGE.parent))
    # For the processes that the tests start.
    os.environ["PYTHONPATH"] = str(PACKAGE.parent)
    names_tests = any(Path(each).exists() for each in extra)
    groups = {}
    for pattern in options.patterns:
        if not (paths := [path for path in sorted(PACKAGE.rglob("*.py")) if path.match(pattern)]):
            parser.error(f"no module matches {pattern}")
        for path in (path for path in paths if path.name != "__init__.py"):
            try:
                lines = changed_lines(path, options.since) if options.since else None
            except subprocess.CalledProcessError:
                parser.error(f"git cannot compare the source with {options.since}")
            if any(mutants(path.read_text("utf-8"), lines)):
                groups.setdefault(() if names_tests else (str(mirror(path)),), {})[path] = lines
    if not groups:
        print("There is nothing to mutate.")

    def job(tests, paths):
        campaign = Campaign(paths, extra, earlier)
        pytest.main([*PYTEST, *tests, *extra], [campaign])
        if not campaign.finished:
            os._exit(1)

    for tests, paths in groups.items():
        if not passes_in_a_fork(lambda tests=tests, paths=paths: job(tests, paths), 0):
            sys.exit(f"The run stopped. Does `pytest {' '.join([*tests, *extra])}` pass?")


if __name__ == "__main__":
    main()
