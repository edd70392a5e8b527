"""Highlights, cameras and picks against VTK. The two take turns, so a busy moment slows both."""

from collections import defaultdict
from pathlib import Path
from typing import Optional

from client import Client, Reply
from daemon import View, post, render
from peer import Peer
from png_size import libpng_size
from report import Report, median, number, spread
from scenes import (
    MEDIUM_CAMERA, MEDIUM_HIGHLIGHT, NEW_CAMERA, NEW_HIGHLIGHT, PICK, PLAIN_CAMERA, SINGLE_HIGHLIGHT, Scene)
from shots import CLOSE_UP, ORBIT, Shot, Variety

HIGHLIGHTS_A_SHOT = 4
STAGES = ("resolve", "base", "highlight", "composite", "encode", "pick")
GROUPS = {"all": (ORBIT, CLOSE_UP), ORBIT: (ORBIT,), CLOSE_UP: (CLOSE_UP,)}


class Speed:
    def __init__(self, scene: Scene, shots: list[Shot]) -> None:
        self.scene = scene
        self.shots = shots
        self.replies: dict[str, list[tuple[int, Reply]]] = defaultdict(list)  # with the number of the shot
        self.snapshots: dict[int, dict[str, float]] = {}  # the peer's

    def measure(self, client: Client, variety: Variety, peer: Peer, pictures: Path,
                qualities: list[str]) -> None:
        for number_of_shot, shot in [(-1, self.shots[0]), *enumerate(self.shots)]:  # the first warms both up
            picture = pictures / f"{self.scene.name}-{max(number_of_shot, 0)}-vtk.png"
            if number_of_shot < 0 or number_of_shot % self.scene.peer_stride == 0:
                self.snapshots[number_of_shot] = peer.snapshot(str(number_of_shot), shot, picture)
            for work, reply in requests(client, variety, shot, qualities):
                if number_of_shot >= 0:
                    self.replies[work].append((number_of_shot, reply))
        del self.snapshots[-1]

    def times(self, work: str, group: str = "all", among: Optional[list[int]] = None) -> list[float]:
        return [reply.milliseconds for shot, reply in self.replies[work]
                if self.shots[shot].kind in GROUPS[group] and (among is None or shot in among)]

    def peer_shots(self, group: str) -> list[int]:
        return [shot for shot in self.snapshots if self.shots[shot].kind in GROUPS[group]]

    def peer_times(self, group: str) -> list[float]:
        return [self.snapshots[shot]["milliseconds"] for shot in self.peer_shots(group)]

    def report_work(self, report: Report, work: str) -> None:
        """A ratio is of medians over the cameras that both sides drew."""
        for group in GROUPS:
            ratio = median(self.peer_times(group)) / median(self.times(work, group, self.peer_shots(group)))
            report.figure(f"{work}, {group}: faster than VTK", ratio, "x", spread(self.times(work, group)),
                          least=self.scene.speed_ups.get(work))
        stages = {stage: median([reply.stage(stage) for _, reply in self.replies[work]]) for stage in STAGES}
        print("      stages, ms:", ", ".join(f"{stage} {number(ms)}" for stage, ms in stages.items() if ms))

    def report(self, report: Report, replayed: bool) -> None:
        for group in GROUPS:
            report.figure(f"VTK snapshot, {group}", median(self.peer_times(group)), "ms",
                          spread(self.peer_times(group)) + (" (REPLAYED)" if replayed else ""))
        for work in (NEW_HIGHLIGHT, SINGLE_HIGHLIGHT, NEW_CAMERA, PLAIN_CAMERA, PICK):
            self.report_work(report, work)
        if self.replies[MEDIUM_CAMERA]:
            self.report_work(report, MEDIUM_CAMERA)
            for group in GROUPS:
                medium, low = (self.times(work, group) for work in (MEDIUM_HIGHLIGHT, NEW_HIGHLIGHT))
                report.figure(f"{MEDIUM_HIGHLIGHT}, {group}: times low", median(medium) / median(low), "x",
                              spread(medium), most=1.5)

    def report_png_sizes(self, report: Report, pictures: Path) -> None:
        """Also leaves the pictures beside VTK's, to be compared by eye."""
        for work, quality in ((NEW_CAMERA, "low"), (MEDIUM_CAMERA, "medium")):
            sizes, ratios = [], []
            for shot, reply in self.replies[work][::2]:
                picture = pictures / f"{self.scene.name}-{shot}-{quality}.png"
                sizes.append(picture.write_bytes(reply.body))
                ratios.append(len(reply.body) / libpng_size(picture))
            if sizes:
                report.figure(f"PNG at {quality}, worst: times libpng level 1", max(ratios), "x",
                              f"median {number(median(ratios))} x, {number(median(sizes) / 1000)} kB",
                              most=1.3)
        report.figure("PNG from VTK", median([each["size"] for each in self.snapshots.values()]) / 1000, "kB")


def requests(client: Client, variety: Variety, shot: Shot, qualities: list[str]) -> list[tuple[str, Reply]]:
    """Ten parts in sight are the hard case: close up, they can be most of the picture. One is a click."""
    replies = [(PICK, post(client, "pick", {"camera": variety.camera(shot), "pixel": shot.pixel}))]
    view: View = {"camera": variety.camera(shot)}
    replies.append((PLAIN_CAMERA, render(client, view, new_camera=True)))
    for part in variety.single_parts(shot, HIGHLIGHTS_A_SHOT):
        replies.append((SINGLE_HIGHLIGHT, render(client, {**view, "highlight": [part]})))
    for quality in qualities:
        first, later = (NEW_CAMERA, NEW_HIGHLIGHT) if quality == "low" else (MEDIUM_CAMERA, MEDIUM_HIGHLIGHT)
        view = {"camera": variety.camera(shot), "quality": quality}
        for i in range(1 + HIGHLIGHTS_A_SHOT):
            reply = render(client, {**view, "highlight": variety.selection(shot)}, new_camera=i == 0)
            replies.append((later if i else first, reply))
    return replies


def report_highlight_pass(report: Report, client: Client, variety: Variety, shots: list[Shot]) -> None:
    """The `highlight` stage of Server-Timing, for the same camera and parts on both paths."""
    culled, reference = [], []
    for shot in shots[::6]:
        view = {"camera": variety.camera(shot), "highlight": variety.selection(shot)}
        culled.append(render(client, view).stage("highlight"))
        reference.append(render(client, {**view, "culling": False}).stage("highlight"))
    report.figure("highlight pass: faster than culling: false", median(reference) / median(culled), "x",
                  f"{number(median(culled))} ms against {number(median(reference))}, n={len(culled)}",
                  least=50)
