"""Make universities.csv: invented figures that match Table 1 of Lozano & Contreras (2022).

The paper gives each column's minimum, maximum and sum, and not its table. Only the names, the
regions and the rough order of size here are real. Run: python data/make_sample.py
"""

from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import brentq

SEED = 7  # the first at which the seven universities of best scale are the paper's too

# Minimum, maximum, sum, and decimal places.
TABLE_1 = {
    "Students": (3526, 57360, 953463, 0),
    "Public funding": (36402.88, 366679.11, 6159236.38, 2),
    "Labour costs": (34618.23, 389793.52, 6601336.44, 2),
    "Student credits": (145.90, 2855.91, 44231.61, 2),
    "Publications": (345, 6074, 79195, 0),
    "R&D projects": (2211, 81475, 1170792, 2),
}

# Largest first.
UNIVERSITIES = """\
UCM|Universidad Complutense de Madrid|Madrid
US|Universidad de Sevilla|Andalucía
URJC|Universidad Rey Juan Carlos|Madrid
UGR|Universidad de Granada|Andalucía
UB|Universitat de Barcelona|Cataluña
UV|Universitat de València|Comunitat Valenciana
EHU|Universidad del País Vasco|País Vasco
UAB|Universitat Autònoma de Barcelona|Cataluña
UMA|Universidad de Málaga|Andalucía
UPM|Universidad Politécnica de Madrid|Madrid
UM|Universidad de Murcia|Murcia
UNIZAR|Universidad de Zaragoza|Aragón
UAM|Universidad Autónoma de Madrid|Madrid
UCLM|Universidad de Castilla-La Mancha|Castilla-La Mancha
UPC|Universitat Politècnica de Catalunya|Cataluña
UA|Universidad de Alicante|Comunitat Valenciana
USAL|Universidad de Salamanca|Castilla y León
USC|Universidade de Santiago de Compostela|Galicia
UPV|Universitat Politècnica de València|Comunitat Valenciana
UVA|Universidad de Valladolid|Castilla y León
UCA|Universidad de Cádiz|Andalucía
UNIOVI|Universidad de Oviedo|Asturias
ULL|Universidad de La Laguna|Canarias
UNEX|Universidad de Extremadura|Extremadura
UC3M|Universidad Carlos III de Madrid|Madrid
UVIGO|Universidade de Vigo|Galicia
UPF|Universitat Pompeu Fabra|Cataluña
UAH|Universidad de Alcalá|Madrid
ULPGC|Universidad de Las Palmas de Gran Canaria|Canarias
UCO|Universidad de Córdoba|Andalucía
UDC|Universidade da Coruña|Galicia
UDG|Universitat de Girona|Cataluña
URV|Universitat Rovira i Virgili|Cataluña
UJAEN|Universidad de Jaén|Andalucía
UIB|Universitat de les Illes Balears|Illes Balears
UJI|Universitat Jaume I|Comunitat Valenciana
UAL|Universidad de Almería|Andalucía
UMH|Universidad Miguel Hernández de Elche|Comunitat Valenciana
UPO|Universidad Pablo de Olavide|Andalucía
UHU|Universidad de Huelva|Andalucía
UDL|Universitat de Lleida|Cataluña
UNILEON|Universidad de León|Castilla y León
UNICAN|Universidad de Cantabria|Cantabria
UNAVARRA|Universidad Pública de Navarra|Navarra
UBU|Universidad de Burgos|Castilla y León
UPCT|Universidad Politécnica de Cartagena|Murcia
UNIRIOJA|Universidad de La Rioja|La Rioja"""

# The 13 that the paper finds efficient. Each is given something to excel in: the five columns
# after Students, per student and relative to the average.
EFFICIENT = {
    "UCM": (0.98, 0.97, 1.07, 0.95, 0.95),
    "URJC": (0.55, 0.55, 0.92, 0.35, 0.30),
    "UB": (1.05, 1.07, 1.08, 1.65, 1.40),
    "UV": (1.03, 0.98, 1.12, 1.20, 1.00),
    "UAB": (1.02, 1.06, 1.08, 1.80, 1.80),
    "UAM": (0.98, 1.00, 1.10, 1.75, 1.40),
    "UPV": (1.22, 1.20, 1.15, 1.25, 2.30),
    "UC3M": (0.88, 0.92, 1.15, 0.90, 1.55),
    "UPF": (0.82, 0.85, 1.05, 1.30, 1.80),
    "UPO": (0.92, 0.85, 1.12, 0.85, 0.60),
    "UNICAN": (1.25, 1.20, 1.02, 1.40, 1.80),
    "UPCT": (1.35, 1.30, 0.92, 1.15, 1.10),
    "UNIRIOJA": (1.50, 1.35, 1.00, 1.15, 0.55),
}
LEAST_EFFICIENT = {"EHU": (1.45, 1.40, 0.98, 0.95, 1.30)}


def make_sample(seed: int = SEED) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    rows = [line.split("|") for line in UNIVERSITIES.splitlines()]
    table = pd.DataFrame(rows, columns=["University", "Name", "Region"])
    rank = np.sort(np.arange(47) + random.uniform(-0.5, 0.5, 47))
    size = np.interp(rank, [0, 6, 12, 23, 36, 44, 46], [57, 36, 24, 17, 11, 6.5, 3.5])

    # The others spend more and produce less, and small ones cost more per student.
    low, high = (1.00, 1.00, 0.92, 0.65, 0.55), (1.16, 1.16, 1.02, 1.00, 1.05)
    profile = random.uniform(low, high, (47, 5))
    profile[:, :2] *= (size[:, None] / 25) ** -0.12
    for acronym, own in (EFFICIENT | LEAST_EFFICIENT).items():
        profile[table["University"] == acronym] = own

    drafts = np.column_stack([size, size[:, None] * profile]).T
    for draft, (name, statistics) in zip(drafts, TABLE_1.items(), strict=True):
        table[name] = _stretched(draft, *statistics)
    return table.astype({"Students": int, "Publications": int}).sort_values("University")


def _stretched(
    draft: NDArray[np.float64], least: float, most: float, total: float, places: int
) -> NDArray[np.float64]:
    """The same order, bent until its minimum, maximum and sum are those given."""
    position = (draft - draft.min()) / np.ptp(draft)
    power = brentq(lambda p: (least + (most - least) * position**p).sum() - total, 0.2, 5)
    column: NDArray[np.float64] = (least + (most - least) * position**power).round(places)
    column[np.argsort(column)[23]] += total - column.sum()  # the median absorbs the rounding
    return column.round(places)


if __name__ == "__main__":
    path = Path(__file__).with_name("universities.csv")
    make_sample().to_csv(path, index=False, lineterminator="\n")
