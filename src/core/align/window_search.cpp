#include "align/window_search.hpp"

#include "align/code_table.hpp"
#include "align/thresholds.hpp"
#include "base/parallel.hpp"

namespace spantig::align {
namespace {

constexpr std::uint64_t kRadix = 0x9e3779b97f4a7c15;

// The polynomial hash of a window, as a sum whose terms do not wait for each other.
class WindowHash {
 public:
  explicit WindowHash(Index size) : weights_(size, 1) {
    for (Index i = size - 1; i > 0; --i) weights_[i - 1] = weights_[i] * kRadix;
  }

  std::uint64_t of(const Base* bases) const {
    std::uint64_t hash = 0;
    for (Index i = 0; i < count_of(weights_); ++i) hash += bases[i] * weights_[i];
    return hash;
  }

  // Gives the hash of the window at `bases`, and of the next one at each later call.
  auto rolling_from(const Base* bases) const {
    const Index last = count_of(weights_) - 1;
    return [=, oldest = weights_[0] * kRadix, rest = of(bases) - bases[last]]() mutable {
      const std::uint64_t hash = rest + bases[last];
      rest = hash * kRadix - *bases++ * oldest;
      return hash;
    };
  }

 private:
  std::vector<std::uint64_t> weights_;
};

}  // namespace

std::vector<std::vector<Index>> search_windows(const std::vector<const Base*>& windows, Index size,
                                               Span<Base> text, int threads) {
  const WindowHash hash(size);
  std::vector<std::uint64_t> hashes;
  std::vector<Base> reversed(size);
  for (const Base* window : windows) {
    std::transform(window, window + size, reversed.rbegin(), complement);
    hashes.insert(hashes.end(), {hash.of(window), hash.of(reversed.data())});
  }
  const CodeTable table(hashes);

  const Index starts = std::max<Index>(0, text.size() - size + 1);
  const auto batches = map_batches(starts, 1 << 20, threads, [&](Index begin, Index end) {
    std::vector<std::pair<Index, Index>> hits;
    table.search(end - begin, hash.rolling_from(&text[begin]),
                 [&](Index i, Index list) { hits.emplace_back(list, begin + i); });
    return hits;
  });
  std::vector<std::vector<Index>> lists(table.size()), found;
  for (const auto& hits : batches) {
    for (const auto& [list, position] : hits) {
      if (count_of(lists[list]) <= kMaxPlaces) lists[list].push_back(position);
    }
  }
  for (Index i = 0; i < count_of(hashes); ++i) found.push_back(lists[table.number_of(i)]);
  return found;
}

}  // namespace spantig::align
