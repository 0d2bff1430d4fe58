#include "align/window_search.hpp"

#include <unordered_map>

#include "align/thresholds.hpp"
#include "base/parallel.hpp"

namespace spantig::align {
namespace {

constexpr std::uint64_t kRadix = 0x9e3779b97f4a7c15;

std::uint64_t hash_of(const Base* bases, Index size, Index direction) {
  std::uint64_t hash = 0;
  for (Index i = 0; i < size; ++i) {
    hash = (hash + (direction > 0 ? bases[i] : complement(bases[size - 1 - i]))) * kRadix;
  }
  return hash;
}

// Where each hash occurs.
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
      if (count_of(*list) <= kMaxPlaces) list->push_back(position);
    }
  }
}

}  // namespace

std::vector<std::vector<Index>> search_windows(const std::vector<const Base*>& windows, Index size,
                                               Span<Base> text, int threads) {
  Places places;
  std::vector<const std::vector<Index>*> lists;
  for (const Base* window : windows) {
    for (const Index direction : {1, -1})
      lists.push_back(&places[hash_of(window, size, direction)]);
  }
  find_places(text, size, threads, places);
  std::vector<std::vector<Index>> found;
  for (const auto* list : lists) found.push_back(*list);
  return found;
}

}  // namespace spantig::align
