#include "align/seed_places.hpp"

#include <numeric>

#include "align/thresholds.hpp"
#include "align/word_search.hpp"

namespace spantig::align {
namespace {

struct Occurrence {
  Index list;
  SeedPlaces::Place place;
};

CodeTable table_of(Span<Seed> seeds) {
  std::vector<std::uint64_t> codes(seeds.size());
  for (Index i = 0; i < seeds.size(); ++i) codes[i] = seeds[i].code;
  return CodeTable(codes);
}

}  // namespace

Seed Seed::at(const Base* bases) {
  RollingCode<kSeedLength> rolling(bases);
  const std::uint64_t code = rolling.next();
  return {code, rolling.is_reverse()};
}

SeedPlaces::SeedPlaces(Span<Seed> seeds, Span<Base> text, int threads) : table_(table_of(seeds)) {
  const auto batches =
      search_words<kSeedLength>(table_, text, threads, [&](Index start, Index list) {
        return Occurrence{list, {std::uint64_t(start), Seed::at(&text[start]).reverse}};
      });

  list_starts_.resize(table_.size() + 1);
  std::vector<std::uint16_t> room(table_.size());
  for (const auto& found : batches) {
    for (const Occurrence& one : found) room[one.list] += room[one.list] <= kMaxSeedPlaces;
  }
  std::inclusive_scan(room.begin(), room.end(), list_starts_.begin() + 1, std::plus(), Index(0));
  places_.resize(list_starts_.back());
  for (const auto& found : batches) {
    for (const auto& [list, place] : found) {
      if (room[list]) places_[list_starts_[list + 1] - room[list]--] = place;
    }
  }
}

}  // namespace spantig::align
