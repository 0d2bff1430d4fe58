#include "align/exact_matches.hpp"

#include <map>
#include <tuple>
#include <unordered_map>

#include "base/parallel.hpp"

namespace spantig {
namespace {

// Without a limit, a satellite array would match itself at every multiple of its period.
constexpr Index kMostPlaces = 32;
constexpr std::uint64_t kRadix = 0x9e3779b97f4a7c15;

std::uint64_t hash_of(const Base* bases, Index size, Index direction) {
  std::uint64_t hash = 0;
  for (Index i = 0; i < size; ++i) {
    hash = (hash + (direction > 0 ? bases[i] : complement(bases[size - 1 - i]))) * kRadix;
  }
  return hash;
}

// Where in the assembly's bases each hash occurs, up to one more than kMostPlaces times.
using Places = std::unordered_map<std::uint64_t, std::vector<Index>>;

void find_places(Span<Base> bases, Index size, int threads, Places& places) {
  // A bit for each hash's top bits turns nearly every position away without a look-up.
  int shift = 54;
  while ((Index(1) << (64 - shift)) < 64 * count_of(places)) --shift;
  std::vector<bool> may_occur(Index(1) << (64 - shift));
  for (const auto& entry : places) may_occur[entry.first >> shift] = true;
  std::uint64_t oldest_weight = 1;
  for (Index i = 0; i < size; ++i) oldest_weight *= kRadix;

  const Index starts = std::max<Index>(0, bases.size() - size + 1);
  const auto batches = map_batches(starts, 1 << 20, threads, [&](Index begin, Index end) {
    std::vector<std::pair<std::vector<Index>*, Index>> hits;
    std::uint64_t hash = hash_of(&bases[begin], size, 1);
    for (Index i = begin; i < end; ++i) {
      if (i > begin) hash = (hash - bases[i - 1] * oldest_weight + bases[i + size - 1]) * kRadix;
      if (!may_occur[hash >> shift]) continue;
      const auto found = places.find(hash);
      if (found != places.end()) hits.emplace_back(&found->second, i);
    }
    return hits;
  });
  for (const auto& hits : batches) {
    for (const auto& [list, position] : hits) {
      if (count_of(*list) <= kMostPlaces) list->push_back(position);
    }
  }
}

// Grows an empty segment to the right and then to the left, for as long as the bases agree.
void extend(Segment& match, Span<Base> record, bool circular, Span<Base> contig) {
  const Index length = record.size();
  auto agrees = [&](Index x) {
    const Index y = match.direction > 0 ? match.diagonal + x : match.diagonal - x - 1;
    if (y < 0 || y >= contig.size() || match.end - match.start == length) return false;
    if (x < 0 || x >= length) {
      if (!circular) return false;
      x += x < 0 ? length : -length;
    }
    return record[x] == (match.direction > 0 ? contig[y] : complement(contig[y]));
  };
  while (agrees(match.end)) ++match.end;
  while (agrees(match.start - 1)) --match.start;
}

}  // namespace

std::vector<Segment> find_exact_matches(Sequences reference, Span<bool> circular,
                                        Sequences assembly, Span<Window> windows, Index size,
                                        int threads) {
  Places places;
  std::vector<const std::vector<Index>*> places_of;  // each window forwards, then reversed
  for (const Window& window : windows) {
    for (const Index direction : {1, -1}) {
      const Base* bases = &reference[window.record][window.start];
      places_of.push_back(&places[hash_of(bases, size, direction)]);
    }
  }
  find_places(assembly.bases, size, threads, places);

  std::vector<Segment> matches;
  std::vector<bool> matched(windows.size());
  std::map<std::tuple<Index, Index, Index, Index>, Segment> last_on_diagonal;
  auto try_place = [&](Index w, Index direction, Index position) {
    const auto [record, start] = windows[w];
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
      const auto &forwards = *places_of[2 * w], &reversed = *places_of[2 * w + 1];
      if (crowded != (count_of(forwards) + count_of(reversed) > kMostPlaces)) continue;
      if (crowded && matched[w]) continue;
      for (const Index position : forwards) try_place(w, 1, position);
      for (const Index position : reversed) try_place(w, -1, position);
    }
  }
  return matches;
}

}  // namespace spantig
