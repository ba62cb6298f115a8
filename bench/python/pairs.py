"""pairs.py BOXES RUNS: times listing all pairs of a file of raw float64 boxes."""

import json
import sys
import time

import numpy as np

import rectcheck

boxes = np.fromfile(sys.argv[1]).reshape(-1, 4)
times = []
for _ in range(int(sys.argv[2])):
    start = time.perf_counter()
    index = rectcheck.Index(boxes)
    pairs = np.asarray(index.pairs())
    times.append(time.perf_counter() - start)
    count = len(pairs)
    del pairs
    index.close()
json.dump({"count": count, "seconds": min(times)}, sys.stdout)
