#include "graph/greedy.hpp"

#include <queue>

#include "graph/overlaps.hpp"

namespace spantig::graph {
namespace {

// For each read: its successor, and the symbol of its own walk in which that one starts.
struct Merge {
  Index next = -1, symbol = 0;
};

Index symbol_at(const ThreadedReads& reads, Index read, Index position) {
  const auto [begin, offset, length] = reads.paths[read];
  Index symbol = 0;
  for (Index end = -offset;
       (end += reads.unitigs.length(reads.text[begin + symbol])) <= position;) {
    ++symbol;
  }
  return symbol;
}

// Joins the free end and the free start that overlap most, until no two overlap.
std::vector<Merge> merge_reads(const ThreadedReads& reads, const Overlaps& overlaps) {
  using Cursor = Overlaps::Cursor;
  auto later = [](const Cursor& a, const Cursor& b) {
    return std::pair(a.overlap, b.read) < std::pair(b.overlap, a.read);
  };
  std::priority_queue<Cursor, std::vector<Cursor>, decltype(later)> queue(later);
  for (Index read = 0; read < count_of(reads.paths); ++read) {
    if (!overlaps.is_contained(read)) queue.push(overlaps.longest(read));
  }
  std::vector<Merge> merges(reads.paths.size());
  while (!queue.empty()) {
    Cursor best = queue.top();
    queue.pop();
    if (best.other < 0 || merges[best.read].next >= 0) continue;
    // A read's start is the end of its mirror image, and it cannot follow that image.
    const Index mirror = best.other ^ 1;
    if (merges[mirror].next >= 0 || mirror == best.read) {
      overlaps.advance(best);
      queue.push(best);
      continue;
    }
    merges[best.read] = {best.other, best.symbol};
    merges[mirror] = {best.read ^ 1,
                      symbol_at(reads, mirror, reads.paths[mirror].length - best.overlap)};
  }
  return merges;
}

}  // namespace

GreedyTours::GreedyTours(const ThreadedReads& reads) : places_(reads.unitigs.symbols()) {
  const Overlaps overlaps(reads);
  const std::vector<Merge> merges = merge_reads(reads, overlaps);
  std::vector<bool> seen(merges.size());
  for (const bool circular : {false, true}) {
    for (Index first = 0; first < count_of(merges); ++first) {
      const bool follows_another = merges[first ^ 1].next >= 0;
      if (seen[first] || overlaps.is_contained(first) || follows_another != circular) continue;
      std::vector<Symbol> symbols;
      for (Index read = first; read >= 0 && !seen[read]; read = merges[read].next) {
        seen[read] = true;
        const Symbol *walk = &reads.text[reads.paths[read].begin], *end = walk;
        end += merges[read].symbol;
        while (merges[read].next < 0 && *end != kNoSymbol) ++end;
        symbols.insert(symbols.end(), walk, end);
      }
      for (Index i = 0; i < count_of(symbols); ++i) {
        places_[symbols[i]].emplace_back(count_of(tours_), i);
      }
      tours_.push_back({std::move(symbols), circular});
    }
  }
}

bool GreedyTours::traverses(const std::vector<Symbol>& symbols) const {
  auto rarer = [&](Symbol a, Symbol b) { return places_[a].size() < places_[b].size(); };
  const Index anchor = std::min_element(symbols.begin(), symbols.end(), rarer) - symbols.begin();
  for (const auto& [number, index] : places_[symbols[anchor]]) {
    const Tour& tour = tours_[number];
    const Index size = count_of(tour.symbols), start = index - anchor;
    if (!tour.circular && (start < 0 || start + count_of(symbols) > size)) continue;
    Index same = 0, at = (start % size + size) % size;
    for (; same < count_of(symbols) && tour.symbols[at] == symbols[same]; ++same) {
      at = at + 1 < size ? at + 1 : 0;
    }
    if (same == count_of(symbols)) return true;
  }
  return false;
}

}  // namespace spantig::graph
