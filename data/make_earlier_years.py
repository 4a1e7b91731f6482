"""Make universities_earlier_invented.csv: three invented years that lead up to the sample.

No figure is real, so the years are Y1, Y2 and Y3, and the sample is Y4. Each university drifts at
its own rate about a common trend. Run: python data/make_earlier_years.py
"""

from pathlib import Path

import numpy as np
import pandas as pd

SEED = 1
YEARS = ("Y1", "Y2", "Y3")

# The system's change in a year, how far a university's own strays from it, and decimal places.
DRIFT = {
    "Students": (0.002, 0.012, 0),
    "Public funding": (-0.022, 0.026, 2),
    "Labour costs": (-0.010, 0.018, 2),
    "Student credits": (0.012, 0.006, 2),
    "Publications": (0.065, 0.050, 0),
    "R&D projects": (0.060, 0.065, 2),
}


def make_earlier_years(sample: pd.DataFrame, seed: int = SEED) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    trend, spread, places = np.array(list(DRIFT.values())).T
    shape = len(sample), len(DRIFT)
    own = random.normal(0, spread, shape)
    own[:, 3] += own[:, 0]  # credits follow students
    own[:, 2] += own[:, 1] / 2  # and pay follows funding, in part

    figures = sample[list(DRIFT)].astype(float)
    years: list[pd.DataFrame] = []
    for year in reversed(YEARS):
        figures = figures / (1 + trend + own + random.normal(0, spread / 3, shape))
        rounded = figures.round(dict(zip(DRIFT, map(int, places), strict=True)))
        labels = sample.drop(columns=list(DRIFT)).assign(**{"Invented year": year})
        years.insert(0, pd.concat([labels, rounded], axis=1))
    return pd.concat(years).astype({"Students": int, "Publications": int})


if __name__ == "__main__":
    folder = Path(__file__).parent
    earlier = make_earlier_years(pd.read_csv(folder / "universities.csv"))
    earlier.to_csv(folder / "universities_earlier_invented.csv", index=False, lineterminator="\n")
