#!/usr/bin/env python3
"""Writes a seeded `.nl` file of a given size, to measure how fast a large model loads."""

import argparse
import random
from pathlib import Path

TERMS = 8
"""The linear terms of a row."""


def model(rows: int, digits: int, is_nonlinear: bool) -> str:
    """As many variables as rows. Every coefficient has `digits` digits."""
    rng = random.Random(0)

    def number() -> str:
        return f"{rng.uniform(-9, 9):.{digits}g}"

    curved = rows if is_nonlinear else 0
    lines = ["g3 1 1 0", f"{rows} {rows} 1 0 0", f"{curved} 0", "0 0", f"{curved} 0 0", "0 0 0 1"]
    lines += ["0 0 0 0 0", f"{rows * TERMS} {rows}", "0 0", "0 0 0 0 0"]
    for row in range(rows):
        a, b, c = (rng.randrange(rows) for _ in range(3))
        product = f"o0\no2\no2\nn{number()}\nv{a}\nv{b}\no44\nv{c}"
        lines.append(f"C{row}\n{product if is_nonlinear else 'n0'}")
    lines += ["O0 0", "n0", "r", *(f"1 {number()}" for _ in range(rows))]
    lines += ["b", *("0 -10 10" for _ in range(rows))]
    for row in range(rows):
        lines.append(f"J{row} {TERMS}")
        lines += [f"{k} {number()}" for k in sorted(rng.sample(range(rows), TERMS))]
    lines += [f"G0 {rows}", *(f"{k} {number()}" for k in range(rows))]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path)
    parser.add_argument("--megabytes", type=float, default=50.0, help="default: %(default)s")
    parser.add_argument("--digits", type=int, default=17, help="default: %(default)s")
    parser.add_argument("--linear", action="store_true", help="leave the products out")
    args = parser.parse_args()
    rows = 20_000
    for _ in range(2):
        text = model(rows, args.digits, not args.linear)
        rows = round(rows * args.megabytes * 1e6 / len(text))
    args.path.write_text(model(rows, args.digits, not args.linear))


if __name__ == "__main__":
    main()
