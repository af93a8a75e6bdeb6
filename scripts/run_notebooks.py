"""Run the notebooks and store their outputs.

python -m scripts.run_notebooks
"""

from pathlib import Path
from typing import Any

import nbclient
import nbformat

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
_FORMAT: Any = nbformat  # it has no type annotations


def executed(path: Path) -> Any:
    notebook = _FORMAT.read(path, as_version=4)
    where = {"metadata": {"path": str(path.parent)}}
    return nbclient.NotebookClient(notebook, resources=where, record_timing=False).execute()


if __name__ == "__main__":
    for each in NOTEBOOKS:
        _FORMAT.write(executed(each), each)
