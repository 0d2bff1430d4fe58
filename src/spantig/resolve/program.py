"""Piper's integer program: flow and copy-number constraints, and the approximate likelihood."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import highspy
import numpy as np

from spantig.base.arrays import Floats, Ints
from spantig.formats.contig_graph import END, Walk, canonical_walk
from spantig.resolve.evidence import Evidence
from spantig.resolve.likelihood import Likelihood, Term
from spantig.resolve.pathlets import Pathlet, is_terminal
from spantig.resolve.thresholds import MAX_CHORD_ERROR, MAX_CHORD_WIDTH, MAX_COPIES, MIN_LOG_CHORD


class Program:
    """Costs are minimised. The first columns are the pathlets' multiplicities."""

    def __init__(self, costs: Floats, upper: Ints) -> None:
        self.upper = upper
        self._costs, self._uppers = costs.tolist(), upper.tolist()
        self._starts, self._columns = [0], list[int]()
        self._values, self._bounds = list[float](), list[tuple[float, float]]()

    def add_row(self, entries: Mapping[int, float], lower: float, upper: float) -> None:
        self._columns += [column for column, value in entries.items() if value]
        self._values += filter(None, entries.values())
        self._starts.append(len(self._columns))
        self._bounds.append((lower, upper))

    def add_concave(self, entries: dict[int, float], points: Floats, gains: Floats) -> None:
        """Reward a sum by chords between the points. Steeper chords fill first of themselves."""
        widths = np.diff(points)
        chords = range(len(self._costs), len(self._costs) + len(widths))
        self._costs += (-np.diff(gains) / widths).tolist()
        self._uppers += widths.tolist()
        self.add_row(entries | dict.fromkeys(chords, -1.0), 0, highspy.kHighsInf)

    @property
    def size(self) -> int:
        return len(self._columns)

    def solver(self, *, integer: bool) -> highspy.Highs:
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(self._costs), len(self._bounds)
        model.col_cost_, model.col_upper_ = np.array(self._costs), self._uppers
        model.col_lower_ = [0.0] * len(self._costs)
        model.row_lower_ = [lower for lower, _ in self._bounds]
        model.row_upper_ = [upper for _, upper in self._bounds]
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_, matrix.index_, matrix.value_ = self._starts, self._columns, self._values
        if integer:
            kinds, chords = highspy.HighsVarType, len(self._costs) - len(self.upper)
            model.integrality_ = [kinds.kInteger] * len(self.upper) + [kinds.kContinuous] * chords
        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)  # so that results repeat
        solver.passModel(model)
        return solver


def build_program(
    evidence: Evidence,
    pathlets: Sequence[Pathlet],
    likelihood: Likelihood,
    prior: Floats,
    scale: float,
) -> Program:
    """`prior` is each pathlet's cost before any read is seen, and `scale` tempers the reads'."""
    flows: defaultdict[Walk, Counter[int]] = defaultdict(Counter)
    ports: defaultdict[Walk, Counter[int]] = defaultdict(Counter)
    visits: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for number, pathlet in enumerate(pathlets):
        for strand in pathlet.both_strands():
            if not is_terminal(evidence, strand.first):
                flows[strand.first][number] += 1
            elif strand.first[0] != END:
                ports[strand.first][number] += 1
            if not is_terminal(evidence, strand.last):
                flows[strand.last][number] -= 1
            for node in strand.added:
                if node != END and not evidence.anchors[node // 2]:
                    visits[node // 2][number] += 1  # each is counted from both strands

    max_copies = evidence.depths.max_copies
    upper = np.full(len(pathlets), MAX_COPIES)
    for number, pathlet in enumerate(pathlets):
        for segment, count in Counter(node // 2 for node in pathlet.added if node != END).items():
            upper[number] = min(upper[number], max_copies[segment] // count)
    upper[[number for row in ports.values() for number in row]] = 1

    program = Program(likelihood.expected / scale + prior, upper)
    for joint, row in flows.items():  # eq. 3.2
        if joint == canonical_walk(joint):
            program.add_row(row, 0, 0)
    for row in ports.values():
        program.add_row(row, 1, 1)
    for segment, row in visits.items():  # eq. 3.3
        program.add_row(row, 0, 2 * int(max_copies[segment]))
    deepest = max((max_copies[segment] for segment in visits), default=1)
    for term in likelihood.terms():
        points = _points(term, min((term.weights * upper[term.pathlets]).sum(), 2 * deepest))
        entries = dict(zip(term.pathlets.tolist(), term.weights.tolist(), strict=True))
        program.add_concave(entries, points, term.gain(points) / scale)
    return program


def _points(term: Term, top: float) -> Floats:
    """Where chords meet the log. With equal weights the sum is whole, and the chords are exact."""
    min_weight = term.weights.min()
    if min_weight > 1 - 1e-9:
        return np.arange(round(top) + 1.0)
    step = min(MAX_CHORD_WIDTH, (8 * MAX_CHORD_ERROR / len(term.scales)) ** 0.5)
    grid = np.exp(
        np.arange(max(np.log(min_weight), MIN_LOG_CHORD), np.log(max(top, 1)) + step, step)
    )
    return np.unique(np.concatenate([[0], term.weights, grid]).round(4))
