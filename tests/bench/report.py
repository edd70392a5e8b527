"""Prints each figure as it is measured, with its target and whether that is met."""

from typing import Optional, Sequence

import numpy as np

MEGABYTE = 1e6


def median(values: Sequence[float]) -> float:
    return float(np.median(values))


def p95(values: Sequence[float]) -> float:
    return float(np.percentile(values, 95))


def number(value: float) -> str:
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def spread(milliseconds: Sequence[float]) -> str:
    return f"median {number(median(milliseconds))} ms, p95 {number(p95(milliseconds))}, n={len(milliseconds)}"


class Report:
    def __init__(self) -> None:
        self.title = ""
        self.met = 0
        self.missed: list[str] = []

    def heading(self, title: str, note: str = "") -> None:
        self.title = title
        print(f"\n{title}{': ' if note else ''}{note}")
        self.row("", "measured", "target", "", "")

    def row(self, name: str, measured: str, target: str, verdict: str, detail: str) -> None:
        print(f"  {name:<56}{measured:>12}{target:>14}  {verdict:<8}{detail}".rstrip(), flush=True)

    def figure(self, name: str, value: float, unit: str, detail: str = "", *,
               least: Optional[float] = None, most: Optional[float] = None) -> None:
        """Give `least` or `most` for a figure that has a target."""
        measured = f"{number(value)} {unit}"
        if least is not None:
            target, is_met = f">= {least:,.5g} {unit}", value >= least
        elif most is not None:
            target, is_met = f"<= {most:,.5g} {unit}", value <= most
        else:
            self.row(name, measured, "", "", detail)
            return
        self.row(name, measured, target, "met" if is_met else "MISSED", detail)
        self.met += is_met
        if not is_met:
            self.missed.append(f"{self.title}, {name.strip()}: {measured}, target {target}")

    def summary(self) -> None:
        print(f"\n{self.met} targets met, {len(self.missed)} missed")
        for line in self.missed:
            print(f"  {line}")
