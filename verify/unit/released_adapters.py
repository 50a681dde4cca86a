"""Holds `ecflux-verify solver` to the jobs that the adapters of its first release know.

Usage: released_adapters.py BUILD

central.py is such an adapter, to the byte. It must pass, and with no later option its jobs must
have the files and names of that release and no others: Fortran refuses a name that is new.
"""
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ADAPTER = Path(__file__).resolve().parents[2] / "examples" / "solvers" / "central.py"
RELEASED = "8ec33978e756ae3a01d81999a38fc9f35a00560e471c27303373e82680da7285"
FILES = {"job.json", "job.nml", "initial.csv", "final.csv", "output.txt"}
NAMELIST = {"dims", "cells", "origin", "length", "dt", "steps"}
KEYS = NAMELIST | {"format", "format_version", "case", "parameters", "fluid", "eos",
                   "energy_offset", "source", "averages"}


def check_job(folder):
    assert {file.name for file in folder.iterdir()} == FILES
    job = json.loads((folder / "job.json").read_text())
    assert set(job) == KEYS and job["format_version"] == 1
    assert set(re.findall(r"(\w+)(?:\(\d\))? =", (folder / "job.nml").read_text())) == NAMELIST
    assert (folder / "initial.csv").read_text().startswith("x,y,z,rho,u,v,w,T,p,e\n")


def main(build):
    assert hashlib.sha256(ADAPTER.read_bytes()).hexdigest() == RELEASED, (
        "central.py is no longer the released adapter: keep a copy of that for this test")
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([Path(build) / "ecflux-verify", "solver", "--eos", "perfect", "--order", "4",
                        "--dims", "2", "--only", "gas,invariants/conservation", "--keep-jobs",
                        "--quiet", "--", sys.executable, ADAPTER],
                       check=True, env={**os.environ, "TMPDIR": out})
        jobs = [file.parent for file in Path(out).rglob("job.json")]
        assert jobs
        for job in jobs:
            check_job(job)
    print(f"ok    a released adapter passes, and its {len(jobs)} jobs are as they were")


if __name__ == "__main__":
    main(*sys.argv[1:])
