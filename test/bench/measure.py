"""Runs a command, and prints its output, wall time, CPU time and peak memory as JSON."""
import json
import resource
import subprocess
import sys
import time

start = time.perf_counter()
run = subprocess.run(sys.argv[1:], capture_output=True, text=True)
wall = time.perf_counter() - start
if run.returncode != 0:
    sys.exit(run.stderr)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
print(json.dumps({"output": run.stdout, "wall": wall, "cpu": used.ru_utime + used.ru_stime, "megabytes": megabytes}))
