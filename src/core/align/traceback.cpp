#include "align/traceback.hpp"

#include "align/sparse_differences.hpp"
#include "align/thresholds.hpp"

namespace spantig::align {
namespace {

struct Stripe {
  Band top;
  Index columns;  // where that of top.first + 1 is stored
};

void add_gap(std::vector<Difference>& found, int row, int column, bool deleted, bool continues) {
  if (!continues) found.push_back({row, row, column, column});
  --(deleted ? found.back().start : found.back().read_start);
}

std::vector<Difference> differences_in_band(Span<Base> text, Span<Base> read) {
  thread_local std::vector<Column> storage;
  thread_local std::vector<Stripe> stripes;
  const Index max_columns = (text.size() / 64 + 1) * (64 + 2 * kBandReach);
  if (count_of(storage) < max_columns) storage.resize(max_columns);
  Column *const columns = storage.data(), *stored = columns;
  stripes.clear();
  Band band = Band::starting_at(0);
  for (Index row = 0; row < text.size(); row += 64) {
    stripes.push_back({band, stored - columns});
    const Block block(&text[row], std::min<Index>(64, text.size() - row));
    band = advance(band, block, read, [&](int, const Column& column) { *stored++ = column; });
  }

  enum class Move { kDiagonal, kDeletion, kInsertion } move = Move::kDiagonal;
  std::vector<Difference> found;
  auto gap = [&](int row, int column, Move kind) {
    add_gap(found, row, column, kind == Move::kDeletion, move == kind);
    move = kind;
  };
  int row = text.size(), column = band.best;
  for (; !stripes.empty(); stripes.pop_back()) {
    const auto& [top, offset] = stripes.back();
    for (const int top_row = 64 * (stripes.size() - 1); row > top_row;) {
      if (column == top.first) {
        gap(row--, column, Move::kDeletion);
        continue;
      }
      const bool same = text[row - 1] == read[column - 1];
      if (same && move == Move::kDiagonal) {
        --row, --column;
        continue;
      }
      const Column& cell = columns[offset + column - top.first - 1];
      const Bits bit = Bits(1) << (row - top_row - 1);
      const bool diagonal = same || !(cell.as_diagonal & bit);
      const bool down = cell.over_above & bit, across = cell.over_left & bit;
      if (across && move == Move::kInsertion) {
        gap(row, column--, Move::kInsertion);
      } else if (down && (move == Move::kDeletion || !diagonal)) {
        gap(row--, column, Move::kDeletion);
      } else if (diagonal) {
        if (!same) found.push_back({row - 1, row, column - 1, column});
        --row, --column, move = Move::kDiagonal;
      } else {
        gap(row, column--, Move::kInsertion);
      }
    }
    while (column > top.last()) gap(row, column--, Move::kInsertion);
  }
  std::reverse(found.begin(), found.end());
  return found;
}

}  // namespace

std::vector<Difference> find_differences(Span<Base> text, Span<Base> read) {
  if (auto found = sparse_differences(text, read)) return std::move(*found);
  return differences_in_band(text, read);
}

}  // namespace spantig::align
