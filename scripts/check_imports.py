#!/usr/bin/env python3
"""Fails if sibling modules of a library crate import each other in a circle.

A file or folder imports whatever any module within it names by a path. A name that a parent only
re-exports counts as an import of the module that it comes from, and one that the parent defines
counts for nothing. Test modules are left out, and so are `$crate` paths, which expand elsewhere.
"""

import argparse
import graphlib
import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

Name = tuple[str, ...]

NOT_CODE = re.compile(
    r"""//[^\n]*|/\*.*?\*/|\bb?r(\#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL
)
MOD = re.compile(r"((?:#\[[^\]]*\]\s*)*)(?:pub(?:\([^)]*\))?\s+)?\bmod\s+(\w+)\s*([;{])")
USE = re.compile(r"\buse\s+([\w\s:{},*]+);")
PATH = re.compile(r"(?<![\w$:])(?<![^.]\.)\w+(?:::\w+)*")
ITEM = re.compile(r"\b(?:fn|struct|enum|union|trait|type|const|static|macro_rules!)\s+(\w+)")


@dataclass
class Module:
    file: Path
    items: set[str]
    paths: set[Name]
    imports: dict[str, Name] = field(default_factory=dict)
    globs: list[Name] = field(default_factory=list)


Crate = dict[Name, Module]


def use_tree(tree: str) -> Iterator[tuple[str, Name]]:
    """Each name that a `use` declaration binds, with its path."""
    prefixes: list[Name] = [()]
    path: Name = ()
    alias = ""
    for token in re.findall(r"as\s+\w+\b|\w+|[{},*]", tree + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + path)
            path = ()
        elif token in ",}":
            if path:
                whole = prefixes[-1] + (() if path == ("self",) else path)
                yield alias or whole[-1], whole
            path, alias = (), ""
            if token == "}":
                prefixes.pop()
        elif len(token.split()) == 2:
            alias = token.split()[1]
        else:
            path += (token,)


def block_end(code: str, start: int) -> int:
    """The position after the brace that closes the one just before `start`."""
    depth = 1
    for brace in re.finditer("[{}]", code[start:]):
        depth += 1 if brace[0] == "{" else -1
        if depth == 0:
            return start + brace.end()
    return len(code)


def read(crate: Crate, name: Name, file: Path, folder: Path, code: str | None = None) -> None:
    """Adds a module and all within it. `code` is given for one that is written inline."""
    if code is None:
        code = NOT_CODE.sub(" ", file.read_text(encoding="utf-8"))
    while found := MOD.search(code):
        attributes, child, opener = found.groups()
        end = block_end(code, found.end()) if opener == "{" else found.end()
        body, code = code[found.end() : end], code[: found.start()] + code[end:]
        if "cfg(test)" in attributes:
            continue
        if body:
            read(crate, (*name, child), file, folder / child, body)
            continue
        files = [f for f in (folder / f"{child}.rs", folder / child / "mod.rs") if f.is_file()]
        if not files:
            sys.exit(f"{file}: cannot find the file of the module `{child}`")
        read(crate, (*name, child), files[0], folder / child)
    paths = {tuple(path.split("::")) for path in PATH.findall(USE.sub(" ", code))}
    module = crate[name] = Module(file, set(ITEM.findall(code)), paths)
    for bound, path in (use for tree in USE.findall(code) for use in use_tree(tree)):
        module.paths.add(path)
        if bound == "*":
            module.globs.append(path[:-1])
        else:
            module.imports[bound] = path


def resolve(crate: Crate, at: Name, path: Name, seen: frozenset[tuple[Name, str]]) -> list[Name]:
    """The modules that a path leads through, starting in `at`. It is empty if the path is unknown."""
    if not path or path[0] == "*":
        return [at]
    first, rest, module = path[0], path[1:], crate[at]
    step = {"crate": (), "super": at[:-1], "self": at}.get(first, (*at, first))
    if step in crate:
        return [step, *resolve(crate, step, rest, seen)]
    if (at, first) in seen:
        return []
    seen |= {(at, first)}
    if first in module.imports and module.imports[first] != (first,):
        return [at, *resolve(crate, at, module.imports[first] + rest, seen)]
    if first in module.items:
        return [at]
    for glob in module.globs:
        source = resolve(crate, at, glob, seen) if glob[0] != first else []
        if source and (found := resolve(crate, source[-1], path, seen)):
            return found
    return []


def circles(crate: Crate) -> Iterator[str]:
    """Describes circles until none is left, each with a file for every one of its imports."""
    imports: dict[Name, dict[Name, str]] = defaultdict(dict)
    for name, module in sorted(crate.items()):
        for path in sorted(module.paths):
            for target in resolve(crate, name, path, frozenset()):
                forks = (k + 1 for k, pair in enumerate(zip(name, target)) if pair[0] != pair[1])
                if depth := next(forks, 0):
                    where = f"{module.file}: {'::'.join(path)}"
                    imports[name[:depth]].setdefault(target[:depth], where)
    while True:
        try:
            graphlib.TopologicalSorter(imports).prepare()
            return
        except graphlib.CycleError as error:
            circle: list[Name] = error.args[1][::-1]
        reasons = [imports[a].pop(b) for a, b in pairwise(circle)]
        yield "\n    ".join([" -> ".join("::".join(name) for name in circle), *reasons])


def library_roots() -> list[Path]:
    command = ["cargo", "metadata", "--no-deps", "--format-version=1"]
    output = subprocess.run(command, cwd=Path(__file__).parent, stdout=subprocess.PIPE, check=True)
    targets = (it for package in json.loads(output.stdout)["packages"] for it in package["targets"])
    return [Path(it["src_path"]) for it in targets if {"lib", "proc-macro"} & set(it["kind"])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("roots", nargs="*", type=Path, help="lib.rs files; default: the workspace's")
    count = 0
    for root in parser.parse_args().roots or library_roots():
        if not root.is_file():
            parser.error(f"{root} is not a file")
        crate: Crate = {}
        read(crate, (), root, root.parent)
        for circle in circles(crate):
            print(circle)
            count += 1
    print(f"{count} import circles")
    return 1 if count else 0


if __name__ == "__main__":
    sys.exit(main())
