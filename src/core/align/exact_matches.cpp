#include "align/exact_matches.hpp"

#include <map>
#include <tuple>

#include "align/matching.hpp"
#include "align/thresholds.hpp"
#include "align/window_search.hpp"

namespace spantig::align {
namespace {

// Grows an empty segment to the right and then to the left, for as long as the bases agree.
void extend(Segment& match, Span<Base> record, bool circular, Span<Base> contig) {
  const Index length = record.size();
  for (const Index side : {1, -1}) {
    Index& x = side > 0 ? match.end : match.start;
    for (Index grown = 1; grown; x += side * grown) {
      const Index lap = !circular ? 0 : side > 0 ? -(x >= length) : x <= 0;
      const Index y = match.diagonal + match.direction * x;
      if (y < 0 || y > contig.size()) return;
      grown = matching_length(view_from(record, x + lap * length, side), 0,
                              view_from(contig, y, side * match.direction), 0);
      grown = std::min(grown, length - (match.end - match.start));
    }
  }
}

}  // namespace

std::vector<Segment> find_exact_matches(Sequences reference, Span<bool> circular,
                                        Sequences assembly, Span<Window> windows, Index size,
                                        int threads) {
  std::vector<const Base*> texts;
  for (const auto& [record, start] : windows) texts.push_back(&reference[record][start]);
  const auto places_of = search_windows(texts, size, assembly.bases, threads);

  std::vector<Segment> matches;
  std::vector<bool> matched(windows.size());
  std::map<std::tuple<Index, Index, Index, Index>, Segment> last_on_diagonal;
  auto try_place = [&](Index w, Index direction, Index position) {
    const Index record = windows[w].record, start = windows[w].start;
    const auto& offsets = assembly.offsets;
    const Index contig =
        std::upper_bound(offsets.begin(), offsets.end(), position) - offsets.begin() - 1;
    const Index offset = position - offsets[contig];
    const Index diagonal = direction > 0 ? offset - start : offset + size + start;
    Segment& last = last_on_diagonal[{record, contig, diagonal, direction}];
    if (last.start <= start && start + size <= last.end) return;
    Segment match{record, start, start, contig, diagonal, direction};
    extend(match, reference[record], circular[record], assembly[contig]);
    if (match.end < start + size) return;  // hashes collided, or the hit spans two contigs
    matches.push_back(last = match);
    auto holds = [&](Index i) {
      return windows[i].record == record && match.start <= windows[i].start &&
             windows[i].start + size <= match.end;
    };
    for (Index i = w; i < windows.size() && holds(i); ++i) matched[i] = true;
    for (Index i = w; i >= 0 && holds(i); --i) matched[i] = true;
  };

  // Windows with too many places wait, since a neighbour's match usually reaches them.
  for (const bool crowded : {false, true}) {
    for (Index w = 0; w < windows.size(); ++w) {
      const auto &forwards = places_of[2 * w], &reversed = places_of[2 * w + 1];
      if (crowded != (count_of(forwards) + count_of(reversed) > kMaxPlaces)) continue;
      if (crowded && matched[w]) continue;
      for (const Index position : forwards) try_place(w, 1, position);
      for (const Index position : reversed) try_place(w, -1, position);
    }
  }
  return matches;
}

}  // namespace spantig::align
