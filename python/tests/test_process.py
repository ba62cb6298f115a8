"""How the library behaves inside a Python process."""

import copy
import os
import re
import subprocess
import sys

import pytest

import rectcheck


def run(*arguments, **keywords):
    process = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=300, **keywords)
    assert process.returncode == 0, process.stderr
    return process.stdout


def test_other_threads_run_and_an_interrupt_cancels(tmp_path):
    # Go blocks on the pipe until another Python thread writes to it.
    os.mkfifo(tmp_path / "pipe")
    assert run("-c", """
import os, pathlib, signal, threading, rectcheck
threading.Timer(0.1, pathlib.Path("pipe").write_text, ["rect m 0 0 1 1"]).start()
print(rectcheck.open("pipe").count())

endless = rectcheck.from_bytes(b"cell a\\nrect m 0 0 3 3\\nend\\narray a 0 0 30000 30000 0.1 0 0 0.1")
threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    endless.overlaps(count_only=True)
except KeyboardInterrupt:
    print("interrupted")
""", cwd=tmp_path) == "1\ninterrupted\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory_is_freed():
    one, dropped, closed = map(int, run("-c", """
import numpy as np, rectcheck
def resident(): return int(open("/proc/self/statm").read().split()[1])
boxes = np.tile(np.random.default_rng(1).random((500_000, 2)), 2)
rectcheck.Index().close()
start = resident()
index = rectcheck.Index(boxes)
print(resident() - start)
for _ in range(25):
    index = rectcheck.Index(boxes)
print(resident() - start)
index.close()
print(resident() - start)
""").split())
    assert dropped < 10 * one and closed < one / 2


def test_a_fork_gets_an_error_and_no_hang():
    assert run("-c", """
import os, rectcheck
def in_child():
    if os.fork() == 0:
        try:
            print(len(rectcheck.Index([(0, 1)])), flush=True)
        except rectcheck.Error as error:
            print("spawn" in str(error), flush=True)
        os._exit(0)
    os.wait()
in_child()
kept = rectcheck.Index()
in_child()
""") == "1\nTrue\n"


def test_objects_refuse_to_be_pickled():
    with pytest.raises(TypeError, match="pickled"):
        copy.deepcopy(rectcheck.Index())


def test_the_package_needs_no_other():
    run("-S", "-c", "import rectcheck; rectcheck.Index([(0, 1)]).pairs()",
        env={"PYTHONPATH": os.path.dirname(rectcheck.__path__[0])})


def test_shapely_example(root):
    output = run(root / "python/examples/with_shapely.py", root / "testdata/parcels.geojson")
    assert output.endswith("4 overlaps before, 0 after\n")


def test_klayout_example(root, tmp_path):
    # Debian keeps the module and its libraries off the usual paths.
    paths = [os.path.dirname(rectcheck.__path__[0]), "/usr/lib/klayout/pymod"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths), "LD_LIBRARY_PATH": "/usr/lib/klayout"}
    output = run(root / "python/examples/with_klayout.py", tmp_path / "marked.gds", env=environment)
    assert output == "m1.2: 0.11 < 0.14 at (0.0, 0.44, 5.0, 0.55)\n"
    assert rectcheck.open(tmp_path / "marked.gds").count(layers="999/0") == 1


def test_the_manual(root, tmp_path):
    (tmp_path / "testdata").symlink_to(root / "testdata")
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/scripting.md").read_text(), re.DOTALL)
    assert blocks and run("-c", "\n".join(blocks), cwd=tmp_path)
