"""The examples of the manual run, and its links resolve. `src/lib.rs` runs its Rust blocks."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
READMES = [ROOT / "README.md", ROOT / "ipopt-py/README.md"]
USER_PAGES = READMES + sorted(ROOT.glob("docs/*.md"))
PAGES = READMES + sorted(ROOT.glob("docs/**/*.md"))
FENCED = re.compile(r"^```(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def name(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, language):
    return [code for tag, code in FENCED.findall(page.read_text("utf-8")) if tag == language]


def examples(language):
    found = [
        pytest.param(code, id=f"{name(page)}-{index}")
        for page in PAGES
        for index, code in enumerate(blocks(page, language))
    ]
    assert found
    return found


def commands(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    return [line for line in lines if line.startswith("ipsolve ")]


def run(arguments, folder):
    done = subprocess.run(
        arguments, cwd=folder, capture_output=True, encoding="utf-8", timeout=120, check=False
    )
    assert done.returncode == 0, f"{arguments}\n{done.stdout}{done.stderr}"
    return done.stdout


def status(output):
    return json.loads(output)["status"] if output.startswith("{") else output.split()[1]


@pytest.mark.parametrize("code", examples("python"))
def test_a_python_block_passes_its_own_assertions(code, tmp_path):
    assert "assert " in code
    run([sys.executable, "-c", code], tmp_path)


@pytest.mark.parametrize("model", examples("minibex"))
def test_a_minibex_block_is_read(model, tmp_path):
    (tmp_path / "model.bch").write_text(model, "utf-8")
    assert status(run(["ipsolve", "model.bch", "--box-limit", "1"], tmp_path)) != "infeasible"


@pytest.mark.parametrize("page", [page for page in USER_PAGES if commands(page)], ids=name)
def test_the_commands_of_a_page_run_in_order(page, tmp_path):
    """A model's first comment names its file. A command's comment is its status, if not `optimal`."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for model in blocks(page, "minibex"):
        if file := re.match(r"// (\S+\.bch)\n", model):
            (tmp_path / file[1]).write_text(model, "utf-8")
    for line in commands(page):
        command, _, expected = line.partition(" # ")
        assert status(run(shlex.split(command), tmp_path)) == (expected or "optimal"), line


@pytest.mark.parametrize("page", USER_PAGES, ids=name)
def test_no_example_escapes_the_tests(page):
    tags = {tag for tag, _ in FENCED.findall(page.read_text("utf-8"))}
    assert tags <= {"rust", "python", "minibex", "sh", "text"}
    for line in "".join(blocks(page, "sh")).splitlines():
        assert line.startswith(("ipsolve ", "cargo "))
    if blocks(page, "rust"):
        assert f'include_str!("../{name(page)}")' in (ROOT / "src/lib.rs").read_text("utf-8")


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    """The anchors that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_relative_links_resolve(page):
    broken = []
    for link in re.findall(r"\]\(([^):]+)\)", re.sub(r"`[^`]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def test_the_readme_lists_every_page():
    readme = prose(ROOT / "README.md")
    assert [it for it in ROOT.glob("docs/**/*.md") if f"]({name(it)})" not in readme] == []
