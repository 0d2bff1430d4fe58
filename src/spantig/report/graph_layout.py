"""Places in the plane for the points of a graph, at distances like those along its edges."""

import numpy as np

from spantig.base.arrays import Floats

_ROUNDS = 120


def lay_out(edges: list[tuple[int, int, float]]) -> Floats:
    """For one component, by stress majorization from classical scaling. Its long side is level."""
    distances = _distances(edges)
    count, squares = len(distances), distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    places = vectors[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(0))
    # Two paths between the same points would otherwise stay on top of each other.
    places += np.random.default_rng(0).normal(0, distances.max() / 100, places.shape)
    weights = np.divide(1, squares, out=np.zeros_like(squares), where=squares > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / count)
    for _ in range(_ROUNDS):
        apart = np.hypot(*(own[:, None] - own for own in places.T))
        pull = weights * distances / apart.clip(1e-9)
        places = inverse @ (pull.sum(axis=1)[:, None] * places - pull @ places)
    level: Floats = places @ np.linalg.eigh(places.T @ places)[1][:, ::-1]
    level -= level.min(axis=0)
    return level


def _distances(edges: list[tuple[int, int, float]]) -> Floats:
    count = 1 + max(max(first, second) for first, second, _ in edges)
    distances = np.full((count, count), np.inf)
    for first, second, length in edges:
        distances[first, second] = distances[second, first] = length
    np.fill_diagonal(distances, 0)
    for via in range(count):
        np.minimum(distances, distances[:, via, None] + distances[via], out=distances)
    return distances
