"""Runs the command, reads its output with VTK itself, and compares integrals with closed forms."""
import json
import math
import subprocess
import tempfile
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

ROOT = Path(__file__).resolve().parent.parent


def frames(problem):
    """Yields the time, the measure of the domain and the integral of u, for each frame."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "problem.json").write_text(json.dumps(problem))
        command = ["node", ROOT / "packages/slabwise/bin/slabwise.js", "run", "problem.json"]
        subprocess.run([*command, "--out", "out"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        for frame in ElementTree.parse(folder / "out/solution.pvd").iter("DataSet"):
            reader = vtkXMLUnstructuredGridReader()
            reader.SetFileName(str(folder / "out" / frame.get("file")))
            integrator = vtkIntegrateAttributes()
            integrator.SetInputConnection(reader.GetOutputPort())
            integrator.Update()
            totals = integrator.GetOutput()
            measure = "Area" if len(problem["mesh"]["cells"]) == 2 else "Volume"
            yield (
                float(frame.get("timestep")),
                totals.GetCellData().GetArray(measure).GetValue(0),
                totals.GetPointData().GetArray("u").GetValue(0),
            )


def check(label, mesh, domain, measure, mean_x, tolerance):
    found = list(frames({
        "mesh": mesh,
        "domain": domain,
        "time": {"end": 0.5, "slabs": 2},
        "equation": {"diffusion": 1},
        "exact": "x + t",
        "boundary": [{"on": "all", "dirichlet": "exact"}],
    }))
    wanted = [(t, measure, measure * (mean_x(t) + t)) for t in (0.25, 0.5)]
    pairs = [pair for rows in zip(found, wanted) for pair in zip(*rows)]
    if len(found) != len(wanted) or not all(math.isclose(*pair, rel_tol=tolerance) for pair in pairs):
        raise SystemExit(f"{label}: VTK read {found}, but {wanted} is right")
    print(f"VTK reads {label}")


# Fine enough that an array takes several compressed blocks.
check(
    "a moving disc",
    {"min": [0, 0], "max": [1, 1], "cells": [220, 220]},
    {"ball": {"center": ["0.48 + t/50", 0.5], "radius": 0.45}},
    math.pi * 0.45**2, lambda t: 0.48 + t / 50, 1e-4,
)
check(
    "hexahedra",
    {"min": [0, 0, 0], "max": [2, 1, 3], "cells": [3, 2, 4]},
    None, 6, lambda t: 1, 1e-9,
)
