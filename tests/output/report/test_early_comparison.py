import subprocess
import sys

from helpers import ROOT

# A fresh interpreter, since this one has loaded everything. The last steps are long ones.
PROGRAM = """
import sys, threading
import numpy as np, pandas as pd
import tracklog
from tracklog.output.report.early_comparison import start_comparison

def note(event, arguments):
    if event == "import" and threading.current_thread() is not threading.main_thread():
        print("imported", arguments[0])

lon = np.append(np.arange(100_000) * 1e-4, [11, 60, 179])
drive = tracklog.analyse(pd.DataFrame({"lat": 0.0, "lon": lon}), raw=True)
sys.addaudithook(note)
wait = start_comparison(drive)
print(round(wait().table().set_index("method")["length_m"]["ellipsoid"] / 1000))
"""


def test_the_thread_for_a_long_drive_imports_nothing_and_gives_the_length():
    """179° of the equator, whose radius is 6,378.137 km, are 19,926 km."""
    output = subprocess.check_output([sys.executable, "-c", PROGRAM], cwd=ROOT, text=True)
    assert output == "19926\n"
