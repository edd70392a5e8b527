"""The cameras of a scene, and what can be highlighted or picked from each. Seeded, so runs compare."""

import itertools
import json
import math
import random
from dataclasses import dataclass
from typing import Any

import numpy as np

from client import Client
from daemon import HEIGHT, WIDTH, post

ORBIT, CLOSE_UP = "orbit", "close-ups"
SHOTS_OF_A_KIND = 12
MOST_TRIES = 200  # at finding close-ups
SELECTION_SIZE = 10
# The survey that finds what a camera sees is this many times smaller than the pictures, so it caches
# nothing that they could use.
SURVEY_SHRINK = 5

Camera = dict[str, Any]


@dataclass
class Shot:
    kind: str
    camera: Camera
    parts: list[int]  # those in sight
    pixel: list[int]  # on one of them
    largest_share: float  # of the picture that one part, or the background, takes

    def is_busy(self) -> bool:
        return len(self.parts) >= SELECTION_SIZE and self.largest_share < 0.5


def survey(client: Client, kind: str, camera: Camera, chance: random.Random) -> Shot:
    width = WIDTH // SURVEY_SHRINK
    view = {"width": width, "height": HEIGHT // SURVEY_SHRINK, "camera": camera}
    reply = post(client, "render", {**view, "output": "ids", "format": "raw"})
    ids = np.frombuffer(reply.body, "<u4")
    values, counts = np.unique(ids, return_counts=True)
    covered = np.flatnonzero(ids)
    row, column = divmod(int(chance.choice(covered)) if len(covered) else 0, width)
    resolved = json.loads(reply.headers["x-camera"])
    return Shot(
        kind,
        {name: resolved[name] for name in ("position", "target", "up", "fov")},
        [int(value) - 1 for value in values if value],
        [at * SURVEY_SHRINK + SURVEY_SHRINK // 2 for at in (column, row)],
        counts.max() / len(ids),
    )


def camera_inside(bounds: dict[str, list[float]], chance: random.Random) -> Camera:
    """Low down within the bounds, looking a little below the horizon."""
    low, high = np.array(bounds["min"]), np.array(bounds["max"])
    shares = np.array([chance.uniform(0.05, 0.95), chance.uniform(0.06, 0.5), chance.uniform(0.05, 0.95)])
    position = low + (high - low) * shares
    azimuth = chance.uniform(0, math.tau)
    target = position + np.array([math.cos(azimuth), -0.2, math.sin(azimuth)]) * (high - low)[1] / 2
    return {"position": position.tolist(), "target": target.tolist(), "up": [0, 1, 0], "fov": 45}


def choose_shots(client: Client, bounds: dict[str, list[float]]) -> list[Shot]:
    """An orbit of the whole, then close-ups. Those that face a wall or the sky are too easy, so go last."""
    chance = random.Random(1)
    shots = [
        survey(client, ORBIT, {"azimuth": 15 + 360 * i / SHOTS_OF_A_KIND, "elevation": 30}, chance)
        for i in range(SHOTS_OF_A_KIND)
    ]
    close_ups: list[Shot] = []
    while len(close_ups) < MOST_TRIES and sum(shot.is_busy() for shot in close_ups) < SHOTS_OF_A_KIND:
        close_ups.append(survey(client, CLOSE_UP, camera_inside(bounds, chance), chance))
    close_ups.sort(key=lambda shot: (shot.is_busy(), len(shot.parts)), reverse=True)
    return shots + close_ups[:SHOTS_OF_A_KIND]


class Variety:
    """Makes every request differ from all before it."""

    def __init__(self, shots: list[Shot]) -> None:
        self.chance = random.Random(2)
        self.nudges = itertools.count(1)
        self.all_parts = sorted({part for shot in shots for part in shot.parts})
        self.selections: set[frozenset[int]] = set()

    def camera(self, shot: Shot) -> Camera:
        """The shot's camera, moved by far less than a pixel: new to every cache, but the same work."""
        position, target = np.array(shot.camera["position"]), np.array(shot.camera["target"])
        moved = position + (position - target) * 1e-6 * next(self.nudges)
        return {**shot.camera, "position": moved.tolist()}

    def single_parts(self, shot: Shot, count: int) -> list[int]:
        return self.chance.sample(shot.parts, min(count, len(shot.parts)))

    def selection(self, shot: Shot) -> list[int]:
        """Parts in sight of the shot; where those give too few selections, from other shots too."""
        pool = shot.parts
        while True:
            parts = self.chance.sample(pool, SELECTION_SIZE) if len(pool) >= SELECTION_SIZE else []
            if parts and frozenset(parts) not in self.selections:
                self.selections.add(frozenset(parts))
                return parts
            pool = sorted({*pool, self.chance.choice(self.all_parts)})
