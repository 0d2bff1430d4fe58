#include "sample/adapter_search.hpp"

#include "sample/thresholds.hpp"

namespace spantig::sample {
namespace {

template <class Visit>
void for_each_code(Span<Base> bases, Visit visit) {
  unsigned code = 0;
  Index i = 0;
  for (; i < std::min<Index>(bases.size(), kAdapterWord - 1); ++i)
    code = 4 * code + code_of(bases[i]);
  for (; i < bases.size(); ++i) {
    code = 4 * code + code_of(bases[i]);
    visit(code & ((1u << 2 * kAdapterWord) - 1), i + 1 - kAdapterWord);
  }
}

}  // namespace

AdapterSearch::AdapterSearch(Sequences adapters) : is_word_((1 << 2 * kAdapterWord) / 64) {
  for (int number = 0; number < 2 * adapters.size(); ++number) {
    std::vector<Base> text(adapters[number / 2].begin(), adapters[number / 2].end());
    if (number % 2) reverse_complement(text.data(), text.data() + text.size());
    for_each_code(text, [&](unsigned code, Index offset) {
      is_word_[code / 64] |= std::uint64_t(1) << code % 64;
      words_.insert({code, {number, int(offset), int(text.size())}});
    });
  }
}

std::vector<AdapterSearch::Match> AdapterSearch::matches(Span<Base> read) const {
  std::vector<Match> found;
  std::vector<std::pair<unsigned, Index>> hits;
  const std::uint64_t* is_word = is_word_.data();
  for_each_code(read, [&](unsigned code, Index position) {
    if (__builtin_expect(is_word[code / 64] >> code % 64 & 1, false))
      hits.push_back({code, position});
  });
  for (const auto& [code, position] : hits) {
    for (auto [entry, last] = words_.equal_range(code); entry != last; ++entry) {
      const auto [adapter, offset, length] = entry->second;
      const Index start = position - offset, end = start + length;
      auto own = found.rbegin();
      for (; own != found.rend() && own - found.rbegin() < kRecentMatches; ++own) {
        if (own->adapter == adapter && std::abs(own->end - end) <= kMaxDrift) break;
      }
      if (own == found.rend() || own - found.rbegin() == kRecentMatches) {
        found.push_back({adapter, start, end, kAdapterWord, position + kAdapterWord});
        continue;
      }
      own->covered += std::min<Index>(kAdapterWord, position + kAdapterWord - own->covered_to);
      own->covered_to = position + kAdapterWord, own->end = end;
    }
  }
  return found;
}

std::vector<std::pair<Index, Index>> AdapterSearch::inserts(Span<Base> read) const {
  std::vector<std::pair<Index, Index>> cuts, kept;
  Index start = 0, end = read.size(), best[2] = {};
  for (const Match& one : words_.empty() ? std::vector<Match>() : matches(read)) {
    const bool follows = one.adapter % 2;
    const Index leader = follows ? read.size() - one.end : one.start;
    // A lone word counts only at the very edge of the read.
    if (leader <= (one.covered > kAdapterWord + kLoneWordSlack ? kMaxLeader : kAdapterWord) &&
        one.covered > best[follows]) {
      best[follows] = one.covered;
      (follows ? end : start) = follows ? one.start : one.end;
    }
    if (one.covered >= kMinInside) cuts.emplace_back(one.start, one.end);
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.emplace_back(end, end);
  for (const auto& [from, to] : cuts) {
    if (std::min(from, end) - start > kMaxLeader / 2 || (cuts.size() == 1 && start < end))
      kept.emplace_back(start, std::min(from, end));
    start = std::max(start, to);
  }
  return kept;
}

}  // namespace spantig::sample
