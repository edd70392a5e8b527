"""Several clients at once."""

import time
from concurrent.futures import ThreadPoolExecutor

from client import BenchError, Client
from daemon import Daemon, View, post, render
from report import Report, median, number, spread
from shots import Shot, Variety

CLIENTS = 8
ROUNDS = 3


def pictures_a_second(port: int, views: list[View], clients: int) -> float:
    pending = iter(views)

    def work(client: Client) -> None:
        for view in pending:
            render(client, view)

    start = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        list(pool.map(work, [Client(port) for _ in range(clients)]))
    return len(views) / (time.perf_counter() - start)


def report_throughput(report: Report, daemon: Daemon, variety: Variety, shots: list[Shot]) -> None:
    fixed = variety.camera(shots[0])
    render(daemon.client, {"camera": fixed})

    def highlights() -> list[View]:
        return [{"camera": fixed, "highlight": variety.selection(shots[0])} for _ in range(120)]

    def cameras() -> list[View]:
        return [{"camera": variety.camera(shot), "highlight": variety.selection(shot)} for shot in shots[::2]]

    for name, make_views in (("new highlights", highlights), ("new cameras", cameras)):
        rates: dict[int, list[float]] = {1: [], CLIENTS: []}
        for _ in range(ROUNDS):
            for clients, measured in rates.items():
                measured.append(pictures_a_second(daemon.port, make_views(), clients))
        alone, together = (median(measured) for measured in rates.values())
        report.figure(f"{name} a second, {CLIENTS} clients: times 1", together / alone, "x",
                      f"{number(together)} against {number(alone)}", least=1)


def report_pick_under_load(report: Report, daemon: Daemon, variety: Variety, shots: list[Shot]) -> None:
    """Picks while every worker is busy and more renders wait. One that queued would outlast a render."""
    workers = daemon.info()["workers"]
    slow: View = {"culling": False, "detail": "full"}
    views = [{**slow, "camera": variety.camera(shots[0])} for _ in range(workers + 2)]
    picks: list[float] = []
    with ThreadPoolExecutor(len(views)) as pool:
        renders = [pool.submit(render, Client(daemon.port), view) for view in views]
        time.sleep(0.05)
        while not any(each.done() for each in renders):
            shot = shots[len(picks) % len(shots)]
            view = {"camera": variety.camera(shot), "pixel": shot.pixel}
            picks.append(post(daemon.client, "pick", view).milliseconds)
            time.sleep(0.02)
    if not picks:
        raise BenchError("the slow renders were over before a pick could be sent")
    quickest = min(each.result().milliseconds for each in renders)
    report.figure("slowest pick behind slow renders: share of one", max(picks) / quickest, "x",
                  f"{spread(picks)}; a render {number(quickest)} ms", most=0.5)
