// Edit distance in a band that follows the best score, 64 rows at a time (Myers 1999).
#pragma once

#include <array>

#include "align/thresholds.hpp"
#include "base/bit_planes.hpp"

namespace spantig::align {

using Bits = std::uint64_t;

// Up to 64 bases, as the rows at which each letter stands.
struct Block {
  std::array<Bits, 4> rows_of{};
  int size = 0;

  Block() = default;
  Block(Planes planes, int count) : size(count) {
    const Bits rows = count < 64 ? (Bits(1) << count) - 1 : ~Bits(0);
    for (int code = 0; code < 4; ++code)
      rows_of[code] =
          rows & (code & 1 ? planes.low : ~planes.low) & (code & 2 ? planes.high : ~planes.high);
  }
  Block(const Base* bases, int count) : size(count) {
    for (int row = 0; row < count; ++row) rows_of[code_of(bases[row])] |= Bits(1) << row;
  }
  Block from(int row) const {
    Block rest;
    rest.size = size - row;
    for (int code = 0; rest.size && code < 4; ++code) rest.rows_of[code] = rows_of[code] >> row;
    return rest;
  }
};

// One row of the table: the edits with which each of some positions of a read is reached.
struct Band {
  int first, size, best;
  std::array<int, 2 * kBandReach + 1> edits;

  static Band starting_at(int position, int edits = 0) { return {position, 1, position, {edits}}; }
  int last() const { return first + size - 1; }
  int min_edits() const { return edits[best - first]; }
};

// The rows of a column at which the score is one more, or one less, than above; one more than to
// the left; and the same as on the diagonal.
struct Column {
  Bits over_above, under_above, over_left, as_diagonal;
};

// Returns the band below a block. `visit(position, column)` sees each column after the first.
template <class Visit>
Band advance(const Band& top, const Block& block, Span<Base> read, Visit visit) {
  if (block.size == 0) return top;
  constexpr int kMaxColumns = 64 + 2 * kBandReach + 8;
  const Bits rows_of[8] = {block.rows_of[0], block.rows_of[1], block.rows_of[2], block.rows_of[3]};
  const int last = std::min<Index>(read.size(), top.best + block.size + kBandReach);
  const int columns = last - top.first, shift = block.size - 1;
  const Base* bases = read.begin() + top.first;

  int bottom[kMaxColumns], best = 0, score = bottom[0] = top.edits[0] + block.size,
                           min_edits = score;
  Bits plus = ~Bits(0), minus = 0;
  for (int i = 1; i <= columns; ++i) {
    const int step = i < top.size ? top.edits[i] - top.edits[i - 1] : 1;
    const Bits falls = step < 0, equal = rows_of[(bases[i - 1] >> 1) & 7];
    const Bits vertical = equal | minus, seeded = equal | falls;
    const Bits diagonal = (((seeded & plus) + plus) ^ plus) | seeded | minus;
    const Bits rises = minus | ~(diagonal | plus), drops = plus & diagonal;
    bottom[i] = score += int((rises >> shift) & 1) - int((drops >> shift) & 1);
    if (score < min_edits) min_edits = score, best = i;
    const Bits carried = rises << 1 | Bits(step > 0);
    plus = drops << 1 | falls | ~(vertical | carried);
    minus = carried & vertical;
    visit(top.first + i, Column{plus, minus, rises, diagonal});
  }
  // Of the ends that tie, a substitution's is the likeliest.
  if (best < columns && bottom[best + 1] == min_edits) ++best;

  Band band;
  const int from = std::max(0, best - kBandReach), to = std::min(columns, best + kBandReach);
  band.first = top.first + from, band.size = to - from + 1, band.best = top.first + best;
  std::copy(bottom + from, bottom + to + 1, band.edits.begin());
  return band;
}

}  // namespace spantig::align
