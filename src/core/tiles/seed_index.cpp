#include "tiles/seed_index.hpp"

#include <utility>

#include "tiles/thresholds.hpp"

namespace spantig::tiles {

void SeedIndex::add(Span<Base> bases, Tile tile) {
  std::vector<Place> places;
  scan(bases, 0, bases.size(), [&](Seed seed) {
    find(seed, places);
    if (count_of(places) >= kMaxSeedPlaces) return true;
    Entry entry{seed.hash, std::exchange(heads_[bucket(seed.hash)], entries_.size()),
                tile ^ seed.reversed, std::uint8_t(seed.position),
                std::uint8_t(bases.size() - k_ - seed.position)};
    if (seed.reversed) std::swap(entry.offset, entry.mirror_offset);
    entries_.push_back(entry);
    return true;
  });
  if (2 * entries_.size() < heads_.size()) return;
  heads_.assign(4 * heads_.size(), -1);
  for (Index i = 0; i < count_of(entries_); ++i) {
    entries_[i].earlier = std::exchange(heads_[bucket(entries_[i].hash)], i);
  }
}

void SeedIndex::find(Seed seed, std::vector<Place>& places) const {
  places.clear();
  for (std::int32_t i = heads_[bucket(seed.hash)]; i >= 0; i = entries_[i].earlier) {
    const Entry& entry = entries_[i];
    if (entry.hash != seed.hash) continue;
    places.push_back(
        {entry.tile ^ seed.reversed, seed.reversed ? entry.mirror_offset : entry.offset});
  }
}

}  // namespace spantig::tiles
