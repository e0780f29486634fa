"""The peer of the pixel benchmarks. Answers each line of JSON on stdin with one on stdout."""

import json
import sys
import time

import cv2
import numpy

cv2.setNumThreads(1)


def load(file: dict) -> numpy.ndarray:
    return numpy.fromfile(file["path"], numpy.uint8).reshape(file["height"], file["width"])


def blobs(image: numpy.ndarray, job: dict):
    def work():
        _, mask = cv2.threshold(image, job["level"], 255, cv2.THRESH_BINARY)
        return cv2.connectedComponentsWithStats(mask, connectivity=8)

    return work, lambda found: found[2][1:].tolist()


def locate(image: numpy.ndarray, job: dict):
    x, y, side = job["x"], job["y"], job["side"]
    pattern = load(job["taught"])[y : y + side, x : x + side].copy()

    def work():
        return cv2.minMaxLoc(cv2.matchTemplate(image, pattern, cv2.TM_CCOEFF_NORMED))

    return work, lambda found: found[3]


def bayer(image: numpy.ndarray, job: dict):
    rgb = numpy.empty((*image.shape, 3), numpy.uint8)
    # OpenCV names a phase by its second row, so its BG is GenICam's RG.
    return lambda: cv2.cvtColor(image, cv2.COLOR_BayerBG2RGB, rgb), lambda _: rgb.tofile(job["to"])


for line in sys.stdin:
    job = json.loads(line)
    work, describe = {"blobs": blobs, "locate": locate, "bayer": bayer}[job["kind"]](load(job["image"]), job)
    times = []
    for _ in range(job["repeats"]):
        start = time.perf_counter()
        found = work()
        times.append(1000 * (time.perf_counter() - start))
    print(json.dumps({"times": times, "found": describe(found)}), flush=True)
