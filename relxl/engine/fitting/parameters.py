"""The released way to a fit's parameters. `results.parameters` gives any estimate's."""

from relxl.engine.fitting.bounds import Bounds
from relxl.engine.fitting.plain import PlainEstimate
from relxl.engine.inference.estimate import BoundsMethod
from relxl.engine.results.parameters import Bounded, Mean, MuAndSigma, Parameters, ShapeAndScale
from relxl.engine.types import settled

__all__ = ["Mean", "MuAndSigma", "Parameters", "ShapeAndScale", "parameters_of"]


def parameters_of(bounds: Bounds) -> Parameters:
    method = BoundsMethod(bounds.confidence, bounds.kind)
    return settled(Bounded(PlainEstimate(bounds.fit), method).parameters())
