"""25 users on loopback for a minute, each with their own data: python benchmarks/load.py [REPLICAS [SECONDS]]

Each sends what a browser would, waits a second, and acts again: it opens a file, goes through the four tabs, changes
settings, and takes a new subset, which no cache can answer. Needs Linux and nginx.
"""

import base64
import json
import re
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

import numpy as np

sys.path.append(str(Path(__file__).parents[1] / "tests"))
servers = import_module("servers")

USERS = 25


class User:
    def __init__(self, number: int, address: str, callbacks: list[Any]) -> None:
        self.number, self.address, self.callbacks = number, address, callbacks
        self.failures, self.rng = 100 + 4 * number, np.random.default_rng(number)
        self.seconds: list[float] = []

    def call(self, values: dict[str, object]) -> Any:
        """The callback whose first input is the first of `values`."""
        first = next(iter(values))
        called = next(
            each for each in self.callbacks if each["inputs"][0]["id"] == first and not each["clientside_function"]
        )
        outputs = [
            dict(zip(("id", "property"), name.split("."), strict=True))
            for name in re.findall(r"[\w-]+\.\w+", called["output"])
        ]
        body = {key: [each | {"value": values.get(each["id"])} for each in called[key]] for key in ("inputs", "state")}
        return self.post(
            "_dash-update-component", {**body, "output": called["output"], "outputs": outputs, "changedPropIds": []}
        )

    def post(self, route: str, body: dict[str, object]) -> Any:
        asked = Request(f"{self.address}/{route}", json.dumps(body).encode(), {"Content-Type": "application/json"})
        start = time.perf_counter()
        with urlopen(asked, timeout=60) as answer:
            found = json.load(answer)
        self.seconds.append(time.perf_counter() - start)
        time.sleep(1)
        return found

    def work(self, deadline: float) -> list[float]:
        time.sleep(self.rng.random())
        gaps = self.rng.exponential(np.exp(2.5 * np.linspace(0, 1, self.failures)))
        content = base64.b64encode(("IF\n" + "\n".join(f"{gap + 1e-3:.4f}" for gap in gaps)).encode()).decode()
        dataset = self.call({"upload": {"name": f"user-{self.number}.csv", "content": content}})["sideUpdate"][
            "arrival"
        ]["data"]["dataset"]
        steps: list[tuple[str, dict[str, object]]] = [
            ("/data", {}),
            ("/data/trend", {}),
            ("/models", {}),
            ("/models", {"model-plot": "intensity"}),
        ]
        steps += [("/query", {}), ("/query", {"mission": 0.5}), ("/query/forecast", {}), ("/evaluate", {})]
        for turn in count(self.number % len(steps)):
            if time.monotonic() > deadline:
                break
            (path, settings), last = steps[turn % len(steps)], self.failures - turn // len(steps)
            found = self.post("_draw", {"path": path, "dataset": dataset, "settings": {**settings, "last": last}})
            made = {identity: props for identity, props in found["made"] if isinstance(identity, str)}
            summary = json.dumps(made["data-summary"])
            assert f'"user-{self.number}.csv"' in summary, "another user's name"
            assert f'"{last} failures"' in summary, "another user's data"
            assert made["results"]["children"][0]["props"]["className"] == "view", "no result"
        return self.seconds


def megabytes(pid: int) -> int:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 // 10**6


def main(replicas: str = "1", seconds: str = "60") -> None:
    with ExitStack() as stack:
        started = [stack.enter_context(servers.replica(**servers.AS_IN_THE_IMAGE)) for _ in range(int(replicas))]
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        address = stack.enter_context(servers.nginx(folder, [address for _, address in started]))
        with urlopen(f"{address}/_dash-dependencies") as answer:
            callbacks = json.load(answer)
        deadline, memory = time.monotonic() + int(seconds), []
        with ThreadPoolExecutor(USERS) as pool:
            users = [pool.submit(User(number, address, callbacks).work, deadline) for number in range(USERS)]
            for _ in range(6):
                time.sleep(int(seconds) / 6)
                memory.append(max(megabytes(process.pid) for process, _ in started))
        times = np.concatenate([user.result() for user in users])
    median, slow = np.quantile(times, [0.5, 0.95])
    print(f"{len(times)} actions, no errors; median {median:.2f} s, 95% within {slow:.2f} s; MB a process: {memory}")


if __name__ == "__main__":
    main(*sys.argv[1:])
