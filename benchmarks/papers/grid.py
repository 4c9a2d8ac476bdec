"""Run a function over a grid, and print the outcome as a Markdown table."""

from itertools import product

import numpy as np
from joblib import Parallel, delayed


def means(score, rows, columns, seeds):
    """Return the mean of ``score(row, column, seed)`` over the seeds, per row and column.

    The cells go through joblib, so ``joblib.parallel_config`` decides where they run.
    """
    cells = product(rows, columns, range(seeds))
    scores = np.array(Parallel()(delayed(score)(*cell) for cell in cells), dtype=float)
    return scores.reshape(len(rows), len(columns), seeds, *scores.shape[1:]).mean(axis=2)


def table(title, header, names, values, form=".3f"):
    lines = [header, ["---"] * len(header)]
    for name, row in zip(names, values, strict=True):
        lines.append([name, *("-" if np.isnan(x) else format(x, form) for x in np.ravel(row))])
    body = "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
    print(f"## {title}\n\n{body}\n", flush=True)
