#include "repeats/ties.hpp"

#include <unordered_map>
#include <utility>

#include "base/hash.hpp"

namespace spantig::repeats {
namespace {

constexpr Index kWorthRecalling = 256, kFetchedAhead = 16;

// Compares suffixes with one pivot, from left to right, as the Z algorithm does: a suffix that
// starts inside an earlier match is read only beyond it. So a tandem array is read once.
class Pivot {
 public:
  Pivot(const PackedText& text, Index start) : text_(text), start_(start) {}

  Index common_length(Index other, Index known) {
    if (reach_ - other > known + kWorthRecalling) {
      const auto [recalled, is_new] = with_itself_.try_emplace(other - anchor_);
      if (is_new) recalled->second = text_.common_length(start_, start_ + other - anchor_);
      if (recalled->second < reach_ - other) return recalled->second;
      known = reach_ - other;
    }
    const Index length = known + text_.common_length(start_ + known, other + known);
    if (other + length >= reach_) anchor_ = other, reach_ = other + length;
    return length;
  }

 private:
  const PackedText& text_;
  Index start_, anchor_ = 0, reach_ = 0;
  std::unordered_map<Index, Index> with_itself_;  // by shift
};

// Two circles that are the same all the way round differ nowhere to the left, so an origin counts.
bool may_hold_a_repeat(const PackedText& text, const Suffix* begin, const Suffix* end) {
  return std::any_of(begin, end, [&](const Suffix& suffix) {
    return suffix.before() != begin->before() || suffix.before() == kStop ||
           (suffix.start() % PackedText::kLanes == 0 &&
            text.strand_at(suffix.start()).begin == suffix.start());
  });
}

struct Group {
  Suffix *begin, *end;
  Index shared;
};

// Sorts a group by where and how each suffix diverges from a random one. Those that diverge
// alike are a group again. As in quicksort, a suffix is in about log n groups.
template <class Take>
void split(const PackedText& text, const Group& group, Take take) {
  const Index count = group.end - group.begin;
  const Key first_key = group.begin->key;
  const Index chosen = group.begin[mix(group.begin->start() + group.shared) % count].start();
  Pivot pivot(text, chosen);
  for (Suffix* suffix = group.begin; suffix < group.end; ++suffix) {
    if (suffix->start() == chosen) {
      suffix->key = Key(~std::uint64_t(0));
      continue;
    }
    const Index length = pivot.common_length(suffix->start(), group.shared);
    suffix->key = Key(8 * length + text.code_at(suffix->start() + length));
  }
  std::sort(group.begin, group.end, [](const Suffix& a, const Suffix& b) {
    return std::pair(a.key.bits(), a.start()) < std::pair(b.key.bits(), b.start());
  });

  Key with_previous = first_key;
  for (Suffix *begin = group.begin, *end; begin < group.end; begin = end) {
    const std::uint64_t divergence = begin->key.bits();
    const Index length = divergence / 8;
    end = begin + 1;
    while (divergence % 8 != kStop && end < group.end && end->key.bits() == divergence) ++end;
    begin->key = std::exchange(with_previous, Key::tie(length));
    if (end - begin > 1) take({begin, end, length + 1});
  }
}

}  // namespace

Index break_ties(const PackedText& text, Suffix* suffixes, Index count, bool only_repeats) {
  std::vector<Group> groups;
  for (Index i = 1; i < count; ++i) {
    const Key key = suffixes[i].key;
    if (key.bits() != suffixes[i - 1].key.bits() || key.length() < Key::kBases) continue;
    if (groups.empty() || groups.back().end != suffixes + i) {
      groups.push_back({suffixes + i - 1, nullptr, Key::kBases});
    }
    groups.back().end = suffixes + i + 1;
  }
  std::vector<Group> open;
  auto settle_or_keep = [&](const Group& group) {
    if (may_hold_a_repeat(text, group.begin, group.end)) return open.push_back(group);
    for (Suffix* tied = group.begin + 1; tied < group.end; ++tied)
      tied->key = Key::tie(group.shared);
  };
  for (const Group& group : groups) settle_or_keep(group);
  // The text of later groups is fetched while a group is split.
  const std::vector<Group> whole = std::move(open);
  const Group* unfetched = whole.data();
  Index ahead = 0;
  for (const Group& group : whole) {
    for (; ahead < kFetchedAhead && unfetched <= &whole.back(); ++unfetched) {
      for (const Suffix* tied = unfetched->begin; tied < unfetched->end; ++tied, ++ahead) {
        text.prefetch(tied->start() + Key::kBases);
      }
    }
    ahead -= group.end - group.begin;
    for (open.assign(1, group); !open.empty();) {
      const Group part = open.back();
      open.pop_back();
      split(text, part, settle_or_keep);
    }
  }
  if (!only_repeats) return count;
  Suffix* kept = suffixes;
  for (const Group& group : whole) {
    for (const Suffix* tied = group.begin; tied < group.end; ++tied) *kept++ = *tied;
  }
  return kept - suffixes;
}

}  // namespace spantig::repeats
