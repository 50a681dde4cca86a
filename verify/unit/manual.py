"""Checks the manual.

manual.py links                        every link leads to a file, and to a heading in it
manual.py tutorial BUILD [--redraw]    runs the tutorials; --redraw keeps their pictures
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)

TUTORIALS = ("tutorial.md", "viscous-flows.md")

# The pictures in docs/figures/, and the files that the tutorials' commands draw.
PICTURES = {
    "tutorial-tube.svg": "tube.svg",
    "tutorial-jet.png": "jet.png",
    "tutorial-drift.svg": "compare/figures/entropy-drift.svg",
    "channel-profiles.svg": "channel/figures/profiles.svg",
}


def prose_of(page: Path) -> str:
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def anchors_of(page: Path) -> set[str]:
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def check_links() -> list[str]:
    readme = ROOT / "README.md"
    pages = sorted(ROOT.glob("docs/*.md"))
    faults = [f"README.md does not list {page.name}" for page in pages
              if f"(docs/{page.name})" not in prose_of(readme)]
    for page in [readme, ROOT / "reference/README.md", *pages]:
        for link in re.findall(r"\]\(([^):\s]+)\)", prose_of(page)):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                faults.append(f"{page.relative_to(ROOT)}: {link} leads nowhere")
    return faults


def shows(output: str, excerpt: str) -> bool:
    """Whether the excerpt's lines come in that order. In them, ... stands for anything."""
    lines = iter(" ".join(line.split()) for line in output.splitlines())
    patterns = (".*".join(map(re.escape, " ".join(line.split()).split("...")))
                for line in excerpt.splitlines() if line != "...")
    return all(any(re.fullmatch(pattern, line) for line in lines) for pattern in patterns)


def follow(page: Path, folder: Path, build: Path) -> list[str]:
    """Runs each `sh` block. A `text` block must be an excerpt of what the last one printed."""
    environment = {**os.environ, "PATH": f"{build}{os.pathsep}{os.environ['PATH']}"}
    output = ""
    for language, block in FENCED.findall(page.read_text(encoding="utf-8")):
        if language == "sh":
            done = subprocess.run(["sh", "-ec", block], cwd=folder, env=environment,
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                  encoding="utf-8", check=False)
            output = done.stdout
            if done.returncode != 0:
                return [f"{page.name}: exit status {done.returncode} from\n{block}\n{output}"]
        elif language == "text" and not shows(output, block):
            return [f"{page.name} shows\n{block}\nbut the command printed\n{output}"]
    return []


def check_tutorial(build: Path, redraw: bool) -> list[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for source in ("cases", "examples", "fluids", "src"):
            (folder / source).symlink_to(ROOT / source)
        faults = [fault for page in TUTORIALS
                  for fault in follow(ROOT / "docs" / page, folder, build)]
        for picture, drawn in ({} if faults else PICTURES).items():
            if not (folder / drawn).is_file() or (folder / drawn).stat().st_size == 0:
                faults.append(f"the tutorials' commands do not draw {drawn}")
            elif redraw:
                shutil.copyfile(folder / drawn, ROOT / "docs/figures" / picture)
    return faults


if __name__ == "__main__":
    if sys.argv[1] == "links":
        found = check_links()
    else:
        found = check_tutorial(Path(sys.argv[2]).resolve(), "--redraw" in sys.argv)
    print("\n".join(found) or f"manual: {sys.argv[1]} passed")
    sys.exit(1 if found else 0)
