from .._engine.arrays import Floats, Ints
from .._engine.graph import Graph

def choose(rivals: Graph, likeness: Floats, reuse: float) -> Ints: ...
