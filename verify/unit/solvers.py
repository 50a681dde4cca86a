"""Holds `ecflux-verify solver` from both sides, with edited copies of the example solvers.

Usage: solvers.py BUILD [--quick] [NAME...]

Each solver_rows_*.py has SOLVERS, the options that each example takes, and ROWS:

    name, quick, solver and its arguments, edits, more options, the gate that fails or None, words

A faulty copy must fail the gate that is named for it, and a right one must pass. The words, between
bars, must be in the detail of a failure, or else in what the verdict says that it covered. --quick
takes the rows that are marked so.
"""
import json
import os
import resource
import runpy
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "solvers"
SOLVERS, ROWS = {}, []
for table in sorted(Path(__file__).parent.glob("solver_rows_*.py")):
    names = runpy.run_path(str(table))
    SOLVERS.update(names["SOLVERS"])
    ROWS += names["ROWS"]


def edited_copy(solver, edits, folder):
    """Gives the command that runs it."""
    text = (EXAMPLES / solver).read_text()
    for old, new in edits.items():
        assert text.count(old) == 1, f"{solver} must have '{old}' once"
        text = text.replace(old, new)
    (folder / solver).write_text(text)
    if solver.endswith(".py"):
        return [sys.executable, folder / solver]
    compiler = ([os.environ.get("CC", "cc"), "-O2"] if solver.endswith(".c") else
                [os.environ.get("FC", "gfortran"), "-O1", "-ffree-line-length-none"])
    subprocess.run([*shlex.split(compiler[0]), *compiler[1:], solver, "-o", "solver", "-lm"],
                   cwd=folder, check=True)
    return [folder / "solver"]


def try_row(build, row):
    """Gives whether the verdict is right, and a line that says what it was."""
    name, _, call, edits, options, failing, words = row
    solver, *arguments = call.split()
    with tempfile.TemporaryDirectory(prefix="solver $(x); '") as scratch:  # no shell may read it
        command = [build / "ecflux-verify", "solver", "--json", "--quiet",
                   *shlex.split(SOLVERS[solver]), *shlex.split(options),
                   *(["--only", failing] if failing else []),
                   "--", *edited_copy(solver, edits, Path(scratch)), *arguments]
        run = subprocess.run(command, capture_output=True, text=True, cwd=EXAMPLES,
                             env={**os.environ, "TMPDIR": scratch})
    if run.returncode != (1 if failing else 0):
        return False, f"{name}: exit status {run.returncode}\n{run.stderr}"
    results = json.loads(run.stdout)
    checks = results["checks"]
    if not failing:
        said = " ".join([entry["text"] for entry in results["coverage"]] + [run.stderr])
        if not all(word in said for word in words.split("|")):
            return False, f"{name}: passes without '{words}'\n{run.stderr}"
        return True, f"{name}: passes {len(checks)} checks"
    failed = [check for check in checks if check["verdict"] == "fail"]
    if {check["gate"] for check in failed} != {failing} or not all(
            word in failed[0]["detail"] for word in words.split("|")):
        return False, f"{name}: not as {failing} with '{words}'\n{run.stderr}"
    value = failed[0]["value"]
    return True, f"{name}: caught by {failing}" + (
        f", {value:.2g} against {failed[0]['limit_text']}" if value is not None else "")


def run_script(build, scratch, script, *options, **keywords):
    (scratch / "solver.sh").write_text(script)
    return subprocess.run([build / "ecflux-verify", "solver", "--order", "2", *options, "--", "sh",
                           "solver.sh"], capture_output=True, text=True, cwd=scratch,
                          env={**os.environ, "TMPDIR": str(scratch)}, **keywords)


# As mpirun does, this takes a moment to clean up, while the script that started it ends at once.
LAUNCHER = """sh -c 'trap "sleep 0.1; echo > cleaned; exit" TERM; sleep 30 & echo > ready; wait' &
until [ -e ready ]; do sleep 0.01; done
"""


def group_ends_at_time_limit(build, scratch):
    run = run_script(build, scratch, LAUNCHER + "wait", "--time-limit", "1")
    return run.returncode == 1 and (scratch / "cleaned").exists()


def group_ends_after_exit(build, scratch):
    run = run_script(build, scratch, LAUNCHER)
    return "no final.csv" in run.stdout and (scratch / "cleaned").exists()


def full_disk_is_no_verdict(build, scratch):
    run = run_script(build, scratch, "",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
    return (run.returncode == 3 and "initial.csv" in run.stderr and "FAIL" not in run.stdout
            and not list(scratch.glob("ecflux-jobs-*")))


def bad_waivers_are_refused(build, scratch):
    return all(run_script(build, scratch, "", "--waive", waiver).returncode == 2
               for waiver in ("gas/fluxes=why", "nothing-such=why", "conservation"))


def senseless_grids_are_refused(build, scratch):
    return all(run_script(build, scratch, "", *options.split()).returncode == 2
               for options in ("--claims walls", "--placement faces", "--face-order 2",
                               "--averages --own-points",
                               "--averages --placement nodes --claims open"))


def try_harness(build, test):
    with tempfile.TemporaryDirectory() as scratch:
        return test(build, Path(scratch)), test.__name__.replace("_", " ")


def main(build, *words):
    names = [word for word in words if word != "--quick"]
    rows = [row for row in ROWS
            if (row[1] or "--quick" not in words) and (row[0] in names or not names)]
    if "ECFLUX_LIBRARY" not in os.environ:
        print("left out, for Python has no library to load: the rows with a source")
        rows = [row for row in rows if "source" not in row[4]]
    wrong = 0
    for test in [] if names else [group_ends_at_time_limit, group_ends_after_exit,
                                  full_disk_is_no_verdict, bad_waivers_are_refused,
                                  senseless_grids_are_refused]:
        right, line = try_harness(Path(build).resolve(), test)
        print("ok   " if right else "WRONG", line, flush=True)
        wrong += not right
    with ThreadPoolExecutor(2) as pool:
        for right, line in pool.map(lambda row: try_row(Path(build).resolve(), row), rows):
            print("ok   " if right else "WRONG", line, flush=True)
            wrong += not right
    print(f"{len(rows)} solvers were tried, and {wrong} verdicts were wrong")
    return 1 if wrong or not rows else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
