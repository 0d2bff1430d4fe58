#include "graph/overlaps.hpp"

#include <numeric>
#include <tuple>

namespace spantig::graph {
namespace {

// Whether two walks are the same until one of them ends.
bool agree(const Symbol* a, const Symbol* b) {
  if (a == b) return true;
  while (*a == *b && *a != kNoSymbol) ++a, ++b;
  return *a == kNoSymbol || *b == kNoSymbol;
}

}  // namespace

Overlaps::Overlaps(const ThreadedReads& reads) : reads_(reads), contained_(reads.paths.size() / 2) {
  index_starts();
  const auto& paths = reads.paths;
  std::vector<Index> by_length(paths.size() / 2);
  std::iota(by_length.begin(), by_length.end(), 0);
  std::stable_sort(by_length.begin(), by_length.end(),
                   [&](Index a, Index b) { return paths[2 * a].length > paths[2 * b].length; });
  for (const Index read : by_length) {
    if (contained_[read]) continue;
    auto fits = [&](Index other, Index overlap) {
      return other / 2 != read && !is_contained(other) && paths[other].length <= overlap;
    };
    Cursor cursor{2 * read};
    while (seek(cursor, fits), cursor.other >= 0) contained_[cursor.other / 2] = true;
  }
  index_starts();
}

void Overlaps::index_starts() {
  const auto& paths = reads_.paths;
  starts_.clear();
  first_start_.assign(reads_.unitigs.symbols() + 1, 0);
  for (Index read = 0; read < count_of(paths); ++read) {
    if (is_contained(read)) continue;
    starts_.push_back(read);
    ++first_start_[reads_.text[paths[read].begin] + 1];
  }
  std::partial_sum(first_start_.begin(), first_start_.end(), first_start_.begin());
  auto key = [&](Index read) {
    const auto [begin, offset, length] = paths[read];
    return std::tuple(reads_.text[begin], offset, -length, read);
  };
  std::sort(starts_.begin(), starts_.end(), [&](Index a, Index b) { return key(a) < key(b); });
}

// Moves to the next read that starts inside this one, is wanted, and agrees with it.
template <class Wanted>
void Overlaps::seek(Cursor& cursor, Wanted wanted) const {
  const auto& paths = reads_.paths;
  const auto [begin, offset, length] = paths[cursor.read];
  for (const Symbol* walk; *(walk = &reads_.text[begin + cursor.symbol]) != kNoSymbol;) {
    const auto last = starts_.begin() + first_start_[*walk + 1];
    auto entry = starts_.begin() + cursor.entry + 1;
    if (cursor.entry < 0) {
      entry = std::lower_bound(starts_.begin() + first_start_[*walk], last, offset - cursor.before,
                               [&](Index read, Index at) { return paths[read].offset < at; });
    }
    for (; entry < last; ++entry) {
      const Index overlap = offset + length - cursor.before - paths[*entry].offset;
      if (overlap <= 0) break;
      if (!wanted(*entry, overlap) || !agree(walk, &reads_.text[paths[*entry].begin])) continue;
      cursor.entry = entry - starts_.begin(), cursor.other = *entry, cursor.overlap = overlap;
      return;
    }
    cursor.before += reads_.unitigs.length(*walk), ++cursor.symbol, cursor.entry = -1;
  }
  cursor.other = -1, cursor.overlap = 0;
}

void Overlaps::advance(Cursor& cursor) const {
  seek(cursor, [&](Index other, Index overlap) { return reads_.paths[other].length > overlap; });
}

Overlaps::Cursor Overlaps::longest(Index read) const {
  Cursor cursor{read};
  advance(cursor);
  return cursor;
}

std::vector<Index> best_overlaps(const ThreadedReads& reads) {
  const Overlaps overlaps(reads);
  std::vector<Index> best;
  for (Index read = 0; read < count_of(reads.paths); ++read) {
    if (!overlaps.is_contained(read)) best.push_back(overlaps.longest(read).overlap);
  }
  return best;
}

}  // namespace spantig::graph
