"""Measures the real daemon against VTK and against its targets. Run it with `make bench`."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from client import BenchError
from daemon import HEIGHT, WIDTH, Daemon, peak_memory, post, render
from heat_map import report_heat_map
from load import report_pick_under_load, report_throughput
from peer import Peer
from report import MEGABYTE, Report, median, number, spread
from scenes import LARGE_PLANT, NEW_CAMERA, NEW_HIGHLIGHT, PLANT, SCENES, Scene
from shots import Shot, Variety, choose_shots
from speed import GROUPS, Speed, report_highlight_pass

SECTIONS = {
    "import": "import time, and start-up with the scene stored",
    "speed": "highlights, cameras and picks at low quality against VTK, and PNG sizes",
    "medium": f"the same at the default quality (not {LARGE_PLANT.name}); implies speed",
    "culling": f"the highlight pass against culling: false ({PLANT.name})",
    "load": f"8 clients against 1, and picks behind slow renders ({PLANT.name})",
    "heat-map": "a million indices in a thousand style sets",
    "ids": "four ways of getting a part's id to the fragment shader",
}


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.sections: list[str] = options.sections
        self.replay: bool = options.replay_peer
        self.build: Path = options.build
        self.program = self.build / "partshot"
        self.folder = self.build / "bench"
        self.folder.mkdir(exist_ok=True)
        self.scratch = scratch
        self.report = Report()
        self.speeds: dict[str, Speed] = {}
        self.imports: dict[str, float] = {}
        self.replayed: list[str] = []

    def describe_machine(self) -> None:
        with Daemon(self.program, self.scratch / "empty") as daemon:
            info = daemon.info()
        print(f"partshot {info['version']} on {info['glRenderer']}, {len(os.sched_getaffinity(0))} cores, "
              f"load average {os.getloadavg()[0]:.1f}")
        print(f"{WIDTH}x{HEIGHT} PNG over HTTP to the last byte; VTK in process. Pictures: {self.folder}/")

    def store(self, scene: Scene, model: Path, data: Path) -> None:
        with Daemon(self.program, data) as daemon:
            times = daemon.upload(model, 3 if "import" in self.sections else 1)
            stored = daemon.scene()
        counts = (f"{stored[things]:,} {things}" for things in ("triangles", "nodes", "sectors"))
        self.report.heading(scene.name, ", ".join(counts))
        if "import" in self.sections:
            self.imports[scene.name] = median(times)
            self.report.figure("upload and import", median(times), "ms", spread(times))

    def report_start(self, scene: Scene, daemon: Daemon) -> None:
        post(daemon.client, "pick", {"pixel": [WIDTH // 2, HEIGHT // 2]})
        self.report.figure("start with the scene stored, to a first pick", daemon.milliseconds_since_start(),
                           "ms", most=1000 if scene is LARGE_PLANT else None)
        self.report.figure("first picture after that", render(daemon.client, {}).milliseconds, "ms")

    def report_speed(self, scene: Scene, model: Path, daemon: Daemon, shots: list[Shot],
                     variety: Variety) -> None:
        speed = self.speeds[scene.name] = Speed(scene, shots)
        qualities = ["low", "medium"] if "medium" in self.sections and scene is not LARGE_PLANT else ["low"]
        with Peer(model, shots, self.folder / f"{scene.name}-vtk.json", self.replay) as peer:
            if peer.record["triangles"] != daemon.scene()["triangles"]:
                raise BenchError(f"VTK has {peer.record['triangles']:,} triangles, so the scenes differ")
            speed.measure(daemon.client, variety, peer, self.folder, qualities)
        if peer.replayed:
            self.replayed.append(scene.name)
        speed.report(self.report, peer.replayed)
        speed.report_png_sizes(self.report, self.folder)
        self.report.figure(f"peak memory of VTK {peer.record['version']}",
                           peer.record["memory"] / MEGABYTE, "MB")

    def report_memory(self, daemon: Daemon) -> None:
        caches = daemon.info()["caches"]
        triangles = daemon.scene()["triangles"]
        budget = caches["view"] + caches["image"]
        peak = peak_memory(daemon.process.pid)
        allowed = 300 * MEGABYTE + 40 * triangles + budget
        self.report.figure("peak memory of the daemon", peak / MEGABYTE, "MB",
                           f"allowed: 300 MB, 40 bytes a triangle, {number(budget / MEGABYTE)} MB of caches",
                           most=allowed // MEGABYTE)

    def measure_scene(self, scene: Scene) -> None:
        model = scene.file(self.program, self.scratch)
        if not model:
            print(f"\n{scene.name}: skipped, for there is no {scene.model} under $PARTSHOT_MODELS")
            return
        data = self.scratch / scene.name
        self.store(scene, model, data)
        with Daemon(self.program, data) as daemon:
            if "import" in self.sections:
                self.report_start(scene, daemon)
            shots = choose_shots(daemon.client, daemon.scene()["bounds"])
            variety = Variety(shots)
            if {"speed", "medium"} & set(self.sections):
                self.report_speed(scene, model, daemon, shots, variety)
            if scene is PLANT and "culling" in self.sections:
                report_highlight_pass(self.report, daemon.client, variety, shots)
            if scene is PLANT and "load" in self.sections:
                report_throughput(self.report, daemon, variety, shots)
                report_pick_under_load(self.report, daemon, variety, shots)
            self.report_memory(daemon)

    def report_growth(self) -> None:
        small, large = PLANT.name, LARGE_PLANT.name
        self.report.heading("Ten times the triangles", f"{large} over {small}")
        for work, most in ((NEW_HIGHLIGHT, 1.3), (NEW_CAMERA, 3)):
            for group in GROUPS if self.speeds else ():
                slow, fast = (median(self.speeds[name].times(work, group)) for name in (large, small))
                self.report.figure(f"{work}, {group}", slow / fast, "x",
                                   f"{number(slow)} ms against {number(fast)}", most=most)
        if self.imports:
            self.report.figure("import", self.imports[large] / self.imports[small], "x", most=12)

    def run(self, scenes: list[Scene]) -> None:
        start = time.monotonic()
        self.describe_machine()
        if set(self.sections) - {"heat-map", "ids"}:
            for scene in scenes:
                self.measure_scene(scene)
        if PLANT in scenes and LARGE_PLANT in scenes and (self.speeds or self.imports):
            self.report_growth()
        if "heat-map" in self.sections:
            with Daemon(self.program, self.scratch / "field") as daemon:
                report_heat_map(self.report, daemon, self.scratch / "field.glb")
        if "ids" in self.sections:
            print(flush=True)
            subprocess.run([self.build / "tests/bench/ids", Path(__file__).with_name("ids")], check=True)
        self.report.summary()
        if self.replayed:
            print(f"NOT FOR QUOTING: VTK's times for {', '.join(self.replayed)} come from an earlier run")
        print(f"The run took {time.monotonic() - start:.0f} s")


def parse_options() -> argparse.Namespace:
    names = [scene.name for scene in SCENES]
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="sections:\n" + "\n".join(f"  {name:<10}{what}" for name, what in SECTIONS.items()))
    parser.add_argument("--build", type=Path, default=Path("build"), help="the folder that holds the program")
    parser.add_argument("--scenes", nargs="+", choices=names, default=names, metavar="SCENE",
                        help=f"some of {', '.join(names)}")
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, default=list(SECTIONS), metavar="SECTION",
                        help="some of those below")
    parser.add_argument("--replay-peer", action="store_true",
                        help="for tuning: reuse VTK's last times for the same triangles and cameras")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    try:
        with tempfile.TemporaryDirectory(prefix="partshot-bench-") as scratch:
            Bench(options, Path(scratch)).run([scene for scene in SCENES if scene.name in options.scenes])
    except (BenchError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
