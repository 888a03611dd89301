"""Listing Av(1324): an earlier version of this project, or the Python backend, against this one.

    python benchmarks/listing.py [SIZE [PYTHON]]

PYTHON is the interpreter of an environment that has the other version. Without it, the comparison
is with PERMENUM_BACKEND=python. It reports processor seconds, start-up included, and stops if the
two differ in any byte. At the default size of 11 it takes about a minute.
"""

import sys

from measure import command, row, same

LAST = "from collections import deque; from permenum import Av; print(deque({}, maxlen=1))"
HASHED = "from permenum import Av; print(sum(map(hash, {})))"


if __name__ == "__main__":
    size = sys.argv[1] if len(sys.argv) > 1 else "11"
    if len(sys.argv) > 2:
        other = ["env", "PYTHONPATH=", sys.argv[2]]
    else:
        other = ["env", "PERMENUM_BACKEND=python", sys.executable]
    members = f"Av('1324').members({size})"
    print("| Measure | The other | This | Ratio |\n|---|---|---|---|")
    for name, arguments in {
        f"`enum list 1324 --size {size}`": ["-m", "permenum", "list", "1324", "--size", size],
        f"`{members}`, to the last": ["-c", LAST.format(members)],
        f"`{members}`, each one hashed": ["-c", HASHED.format(members)],
    }.items():
        slow, fast = command([*other, *arguments]), command([sys.executable, *arguments])
        same(fast.output, slow.output, name)
        row(name, slow.processor_seconds, fast.processor_seconds)
