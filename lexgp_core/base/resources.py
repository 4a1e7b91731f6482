"""Where the dashboard and the sample are, in a checkout and in an installed wheel."""

from pathlib import Path


def resource(name: str) -> Path:
    """A top-level file or folder of the project. The wheel carries them inside the package."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "bundled"
    return (bundled if bundled.is_dir() else package.parent) / name
