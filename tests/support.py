"""Settings and helpers that several test files share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import hydrodyn_ext as hdx
from forking import run_module
from hydrodyn_ext.engines.rigid.simulation import Simulation
from hydrodyn_ext.files.decks.extension import ExtensionFile
from hydrodyn_ext.floater.mass import DEGREES_OF_FREEDOM
from hydrodyn_ext.native.library import records

TESTS = Path(__file__).parent
ROOT = TESTS.parent
SHARED = ROOT.parent / "shared"
MODELS = ROOT / "openfast_models"
HDX = [sys.executable, "-m", "hydrodyn_ext"]

MOTIONS = ["PtfmSurge", "PtfmSway", "PtfmHeave", "PtfmRoll", "PtfmPitch", "PtfmYaw"]
LOADS = ["HydroFxi", "HydroFyi", "HydroFzi", "HydroMxi", "HydroMyi", "HydroMzi"]
FIXED = {f"ElastoDyn.{key}": False for key in DEGREES_OF_FREEDOM} | {"fst.CompMooring": 0}
COARSE = {"fst.DT": 0.125, "HydroDyn.MDivSize": 8, "fst.OutFileFmt": 4}
#: OpenFAST spends time on each node of the turbine, also where that is rigid.
FEW_NODES = {"ElastoDyn.BldNodes": 4, "ElastoDyn.TwrNodes": 4, "ElastoDyn.NBlGages": 0, "ElastoDyn.NTwGages": 0}
#: For the spar's long runs in OpenFAST, where the detail of its lines does not matter.
LEAN = {"MoorDyn.NumSegs": 10, "MoorDyn.dtM": 0.025, "MoorDyn.kbot": 1e6, "MoorDyn.cbot": 3e4}
LEAN |= FEW_NODES | {"fst.DT": 0.25}
#: A short sea on a small grid, which OpenFAST sets up quickly.
WAVES = {"SeaState.WaveMod": 2, "SeaState.WaveTMax": 200, "SeaState.WaveDir": 30}
#: The spar without its body of no size, as OpenFAST needs for a tide.
STRIPS_ALONE = {"HydroDyn.PotMod": 0, "HydroDyn.AddCLin": 0, "HydroDyn.AddBLin": 0}
CURRENT = {"SeaState.CurrDIV": 0.5, "SeaState.CurrDIDir": 20}


def section(title, *rows):
    return "\n".join([f"------ {title} ------", *rows])


def viv(members="all", **columns):
    return section("VIV", " ".join(["Members", *columns]), " ".join(map(str, [members, *columns.values()])))


def bands(*rows, columns="Members Direction Form fLow fHigh Order Cd"):
    return section("DRAG BANDS", columns, *rows)


def simulation(model, overrides=None, sections=None):
    deck = hdx.Deck(model)
    if sections:
        deck.use_extension(ExtensionFile("test.hdx.dat", f"1 FormatVersion\n{sections}".encode()))
    deck.update(overrides or {})
    return Simulation(deck)


def simulate(model, overrides=None, sections=None):
    """The built-in engine's output, in memory and in full precision."""
    return simulation(model, overrides, sections).frame()


def member_loads(sections, ends=((0, 0, -10), (0, 0, -2)), diameters=(2, 2), nodes=5, cd=1, **environment):
    """The load library on one member in water of density 1000."""
    diameter = np.linspace(*diameters, nodes)
    strips = hdx.Strips(
        records("hdx_environment", **{"density": 1000, "gravity": 9.81, "depth": 50, "time_step": 0.1} | environment),
        records("hdx_member", id=1, node_count=nodes, joint=(1, 2)),
        records(
            "hdx_node",
            nodes,
            position=np.linspace(*ends, nodes),
            diameter=diameter,
            area=np.pi * diameter**2 / 4,
            cd=cd,
        ),
    )
    return hdx.Loads(strips, "test.hdx.dat", f"1 FormatVersion\n{sections}".encode())


def force_history(loads, flows):
    """The total force at each of a series of flows, one time step apart."""
    state, forces = loads.new_state(), []
    for flow in flows:
        forces.append(loads.evaluate(state, flow)[:, :3].sum(0))
        state = loads.advance(state, flow)
    return np.array(forces)


def rms_error(values, expected):
    return np.sqrt(np.mean((np.asarray(values) - np.asarray(expected)) ** 2)) / np.std(np.asarray(expected))


def series(time, unit="m", **channels):
    frame = pd.DataFrame({"Time": time, **channels})
    frame.attrs["units"] = {"Time": "s"} | dict.fromkeys(channels, unit)
    return frame


def command(*arguments, status=0, **options):
    """Run `hdx`, and check its exit status and that it shows no traceback."""
    done = run_module("hydrodyn_ext", list(map(str, arguments)), **options)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == status, done.stdout + done.stderr
    return done


def program(engine, *arguments, cwd=None):
    """Run openfast-hdx or stock OpenFAST directly."""
    path = hdx.choose_engine(engine).locate()
    return subprocess.run([path, *map(str, arguments)], cwd=cwd, capture_output=True, text=True, check=False)


def refusal(engine, fst):
    """What openfast-hdx or stock OpenFAST says before it aborts, or "" if it does not.

    It is not left to end by itself, as it first keeps a core busy for three seconds.
    """
    arguments, said = [hdx.choose_engine(engine).locate(), fst], ""
    environment = os.environ | {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y"}
    with subprocess.Popen(arguments, env=environment, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout:
            said += line
            if "Aborting OpenFAST" in line:
                process.kill()
                return said
    return ""


def replace_in(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


def edit(fst, overrides):
    """Change a deck on disk."""
    for file in hdx.Deck(fst, overrides=overrides).files.values():
        file.write(file.path)


#: Turns a bundled floater into a flexible turbine that runs in a wind.
IN_WIND = {
    "fst.DT": 0.025,
    "fst.CompInflow": 1,
    "fst.CompAero": 2,
    "fst.InflowFile": str(TESTS / "data/aerodyn/InflowWind.dat"),
    "fst.AeroFile": str(TESTS / "data/aerodyn/AeroDyn.dat"),
    "ElastoDyn.RotSpeed": 9,
    "ElastoDyn.OutList": "TTDspFA",
} | {f"ElastoDyn.{key}": True for key in ("TwFADOF1", "TwSSDOF1", "FlapDOF1", "EdgeDOF")}


def cmake(*arguments, **options):
    """Run CMake in the project's folder. The dev extra installs it beside Python."""
    path = shutil.which("cmake", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    return subprocess.run(
        [path, *map(str, arguments)], cwd=ROOT, capture_output=True, text=True, check=False, **options
    )
