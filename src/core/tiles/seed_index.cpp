#include "tiles/seed_index.hpp"

#include <utility>

#include "base/huge_pages.hpp"
#include "tiles/thresholds.hpp"

namespace spantig::tiles {

void SeedIndex::resize(std::size_t slots) {
  const auto old = std::exchange(entries_, zeros_on_huge_pages<Entry>(slots));
  // From a free slot, so that the places of one seed keep their order.
  const auto free =
      std::find_if(old.begin(), old.end(), [](auto& one) { return one.tile == kNoTile; });
  auto move = [&](const Entry& entry) {
    if (entry.tile == kNoTile) return;
    std::size_t slot = first_slot({entry.spread, entry.check});
    while (entries_[slot].tile != kNoTile) slot = after(slot);
    entries_[slot] = entry;
  };
  std::for_each(free, old.end(), move), std::for_each(old.begin(), free, move);
}

void SeedIndex::reserve(Index bases) {
  // About two thirds of the K-mers lie within one tile.
  const std::size_t slots = 1.5 * (filled_ + bases * 0x1p-64 * threshold_);
  if (slots > entries_.size()) resize(slots);
}

void SeedIndex::add(Span<Base> bases, Tile tile) {
  if (3 * (filled_ + bases.size()) > 2 * entries_.size()) resize(2 * entries_.size());
  scan(bases, 0, bases.size(), [&](Seed seed) {
    const Key key = key_of(seed);
    std::size_t slot = first_slot(key);
    int places = 0;
    for (; entries_[slot].tile != kNoTile; slot = after(slot))
      places += entries_[slot].spread == key.spread && entries_[slot].check == key.check;
    if (places >= kMaxSeedPlaces) return true;
    Entry& entry =
        entries_[slot] = {key.spread, tile ^ seed.reversed, key.check, std::uint8_t(seed.position),
                          std::uint8_t(bases.size() - k_ - seed.position)};
    if (seed.reversed) std::swap(entry.offset, entry.mirror_offset);
    ++filled_;
    return true;
  });
}

void SeedIndex::find(Seed seed, std::vector<Place>& places) const {
  const Key key = key_of(seed);
  places.clear();
  for (std::size_t slot = first_slot(key); entries_[slot].tile != kNoTile; slot = after(slot)) {
    const Entry& entry = entries_[slot];
    if (entry.spread == key.spread && entry.check == key.check)
      places.push_back(
          {entry.tile ^ seed.reversed, seed.reversed ? entry.mirror_offset : entry.offset});
  }
  std::reverse(places.begin(), places.end());
}

}  // namespace spantig::tiles
