"""A keep-alive HTTP client that does as little as it can between the first byte sent and the last read."""

import json
import socket
import time
from dataclasses import dataclass
from typing import Any


class BenchError(Exception):
    """The run cannot give a true figure."""


@dataclass
class Reply:
    milliseconds: float
    headers: dict[str, str]  # by lower-case name
    body: bytes

    def json(self) -> Any:
        return json.loads(self.body)

    def stage(self, name: str) -> float:
        """Milliseconds, from Server-Timing; 0 for a stage that did not run."""
        for entry in self.headers["server-timing"].split(","):
            stage, _, duration = entry.strip().partition(";dur=")
            if stage == name:
                return float(duration)
        return 0


class Client:
    def __init__(self, port: int) -> None:
        self.port = port
        self.last_used = 0.0

    def connect(self) -> None:
        self.socket = socket.create_connection(("127.0.0.1", self.port), timeout=180)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = self.socket.makefile("rb", buffering=1 << 16)

    def request(self, method: str, path: str, body: bytes = b"") -> Reply:
        if time.monotonic() - self.last_used > 10:  # the daemon closes a connection that idles
            self.connect()
        head = f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {len(body)}\r\n\r\n"
        message = head.encode() + body
        start = time.perf_counter()
        self.socket.sendall(message)
        status = self.stream.readline().split()
        lines = []
        while (line := self.stream.readline()).strip():
            lines.append(line.decode().split(":", 1))
        headers = {name.lower(): value.strip() for name, value in lines}
        content = self.stream.read(int(headers.get("content-length", 0)))
        milliseconds = (time.perf_counter() - start) * 1000
        self.last_used = time.monotonic()
        if not status:
            raise BenchError(f"{method} {path}: the daemon closed the connection")
        if int(status[1]) >= 300:
            raise BenchError(f"{method} {path}: {int(status[1])} {content.decode(errors='replace')}")
        return Reply(milliseconds, headers, content)
