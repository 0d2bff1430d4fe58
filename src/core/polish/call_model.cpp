#include "polish/call_model.hpp"

namespace spantig::polish {

MiscalledMotifs::MiscalledMotifs(Span<std::uint8_t> motifs, Span<Index> kinds) : contexts({}) {
  std::vector<std::uint8_t> spelt;
  for (Index i = 0; i < kinds.size(); ++i) {
    if (kinds[i] >= kShorter) continue;
    const std::uint8_t* own = &motifs[i * kMotifWidth];
    true_bases.push_back(base_of(__builtin_ctz(own[kMotifReach])));
    spelt.insert(spelt.end(), own, own + kMotifWidth);
    spelt.end()[-1 - kMotifReach] = 1 << kinds[i];
  }
  contexts = Contexts(spelt);
}

Template::Template(const Base* first, int size, const Contexts& known)
    : bases(first - 1, first + size + 1), homopolymer_contexts(size + 1), homopolymer(size + 1) {
  known.along(first, size + 1, contexts);
  for (int at = size - 1, length = 1; at >= 0; --at, ++length) {
    if (at && first[at - 1] == first[at] && first[at] != 'N') continue;
    homopolymer_contexts[at] = homopolymer_context(first + at, length, contexts[at]);
    homopolymer[at] = length, length = 0;
  }
}

Snippet::Snippet(const Track& track, int start, int end) : positions(end - start + 1) {
  for (int at = end; at >= start; --at) {
    Position& own = positions[at - start];
    const int quality = track.quality(at);
    own.base = at < end ? track.base(at) : 0;
    own.same = at < end ? 1 + (own.base == (&own)[1].base) * (&own)[1].same : 0;
    own.bin = quality_bin(quality);
    own.between_bin = track.bin_around(at, at);
    own.insertion_bin = quality_bin(std::min(quality, track.quality(at + 1)));
    own.deletion_bin = quality_bin(std::min(quality, track.quality(at - 1)));
    own.homopolymer_bin = own.between_bin;
  }
  for (int at = 0; at < end - start; at += positions[at].same) {
    const int bin = track.bin_around(start + at, start + at + positions[at].same);
    for (int i = 0; i < positions[at].same; ++i) positions[at + i].homopolymer_bin = bin;
  }
}

double log_likelihood(const Template& text, const Snippet& read, const CallModel& model) {
  // The chance of reaching each cell: before its homopolymer has slipped, after that, and inside a
  // deletion or an insertion of two or more bases.
  struct Cell {
    double before, after, deleting, inserting;
  };
  const int rows = text.homopolymer.size() - 1, columns = read.positions.size() - 1;
  const int behind = std::max(0, rows - columns) + kBandSlack;
  const int ahead = std::max(0, columns - rows) + kBandSlack;
  // Cells lie by diagonal. A step may leave the band, so it has a margin that nothing reads.
  const int width = behind + ahead + 1 + kMaxSlip, down = width - 1;
  thread_local std::vector<Cell> cells;
  cells.assign((rows + 3) * width, {});
  Cell* const origin = cells.data() + behind;
  origin->before = 1;

  const Base* bases = text.bases.data() + 1;
  const double insertion_end = (1 - model.insertion_extension) / 16;
  const double deletion_end = 1 - model.deletion_extension;
  double total = 0;
  for (int row = 0; row <= rows; ++row) {
    const Base base = bases[row];
    const int length = text.homopolymer[row], context = text.contexts[row];
    const double* calls = &model.calls[context * kQualityBins * 4];
    const double* insertions = &model.insertions[context * kQualityBins];
    const bool may_open = row + 2 <= rows && bases[row + 1] != base;
    for (int column = std::max(0, row - behind); column <= std::min(columns, row + ahead);
         ++column) {
      Cell* cell = origin + row * down + column;
      const Snippet::Position& at = read.positions[column];
      const double here = total = cell->before + cell->deleting + cell->inserting;

      if (column < columns) {
        const bool is_foreign = at.base != base && at.base != bases[row - 1];
        cell[1].before += here * insertions[at.bin] * is_foreign;
        cell[1].inserting += cell->inserting * model.insertion_extension / 4;
        if (is_foreign || at.same == 1)
          cell[2].inserting += here * model.gaps[at.insertion_bin] * insertion_end;
      }
      if (row == rows) continue;
      cell[down].deleting += cell->deleting * model.deletion_extension;
      if (may_open)
        cell[2 * down].deleting += here * model.gaps[kQualityBins + at.deletion_bin] * deletion_end;

      double after = cell->after + here;
      if (length) {
        const int bin = at.base == base ? at.homopolymer_bin : at.between_bin;
        const double* slips = model.slips_of(code_of(base), length, bin);
        double shorter = here, same = here, longer = here;
        if (length <= kContextHomopolymer) {
          const int own =
              (text.homopolymer_contexts[row] * kContextHomopolymer + length - 1) * kQualityBins +
              bin;
          const double* factors = &model.slip_factors[3 * own];
          shorter *= factors[0], same *= factors[1], longer *= factors[2];
        }
        after = cell->after + same * slips[0];
        for (int lost = 1; lost <= std::min(length, kMaxSlip); ++lost)
          (lost == length ? cell[lost * down].before : cell[lost * down].after) +=
              shorter * slips[-lost];
        for (int gained = 1; at.base == base && gained <= std::min(at.same, kMaxSlip); ++gained)
          cell[gained].after += longer * slips[gained];
      }
      if (column < columns) {
        const bool is_unknown = at.base == 'N' || base == 'N';
        cell[width].before += after * (is_unknown ? 0.25 : calls[4 * at.bin + code_of(at.base)]);
      }
    }
  }
  return std::log(total + 1e-300);
}

}  // namespace spantig::polish
