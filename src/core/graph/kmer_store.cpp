#include "graph/kmer_store.hpp"

#include "graph/thresholds.hpp"

namespace spantig::graph {
namespace {

constexpr std::uint64_t kPositionMask = (std::uint64_t(1) << 40) - 1;
constexpr Index kWord = 8;
constexpr Index kPrefetchDistance = 12;

bool are_mirrored(const Base* ours, const Base* theirs, int size) {
  return std::equal(ours, ours + size, std::reverse_iterator(theirs + size),
                    [](Base a, Base b) { return a == complement(b); });
}

}  // namespace

KmerStore::KmerStore(int k, bool both_strands)
    : k_(k),
      words_(std::clamp(k - kMinMinimizer + 1, 1, kMaxWords)),
      both_strands_(both_strands),
      bases_(1, 'N'),
      table_(1024) {}

Site KmerStore::find(const Base* kmer, Minimizer minimizer) const {
  const std::uint64_t hash = mix(minimizer.hash), mask = table_.size() - 1;
  const int offset = __builtin_ctzll(minimizer.offsets);
  auto is_stored = [&](Index position) {
    return position > 0 && position + k_ <= count_of(bases_);
  };
  for (std::uint64_t slot = hash & mask; table_[slot]; slot = (slot + 1) & mask) {
    if ((table_[slot] ^ hash) & ~kPositionMask) continue;
    const Index word = table_[slot] & kPositionMask;
    const Index same = word - offset, turned = word - (words_ - 1 - offset);
    if (is_stored(same) && std::memcmp(kmer, &bases_[same], k_) == 0) return 2 * same;
    if (both_strands_ && is_stored(turned) && are_mirrored(kmer, &bases_[turned], k_))
      return 2 * turned + 1;
  }
  return kNoSite;
}

// K-mers come in the order of their positions.
void KmerStore::index(Minimizer minimizer, Index position) {
  const std::uint64_t hash = mix(minimizer.hash), mask = table_.size() - 1;
  for (std::uint64_t rest = minimizer.offsets; rest; rest &= rest - 1) {
    const Index word = position + __builtin_ctzll(rest);
    if (word <= last_indexed_) continue;
    std::uint64_t slot = hash & mask;
    while (table_[slot]) slot = (slot + 1) & mask;
    table_[slot] = (hash & ~kPositionMask) | word;
    last_indexed_ = word, ++entries_;
  }
}

// Calls visit(minimizer, position) for the K-mers of `bases`, while it returns true.
template <class Visit>
void KmerStore::scan(const Base* bases, Index begin, Index end, Visit visit) const {
  std::uint64_t hashes[64];
  static_assert(kMaxWords + kPrefetchDistance <= 64);
  Kmer word(bases + begin, k_ - words_ + 1);
  Minimizer least{0, 0};
  auto admit = [&](Index position, int offset) {
    const std::uint64_t hash = hashes[(position + offset) % 64];
    if (!least.offsets || hash < least.hash) least = {hash, 0};
    if (hash == least.hash) least.offsets |= std::uint64_t(1) << offset;
  };
  for (Index i = begin, hashed = begin; i < end; ++i) {
    for (; hashed < std::min(i + kPrefetchDistance, end) + words_ - 1; ++hashed) {
      if (hashed > begin) word.slide();
      hashes[hashed % 64] = word.hash(both_strands_);
      if (words_ == 1) __builtin_prefetch(&table_[mix(hashes[hashed % 64]) & (table_.size() - 1)]);
    }
    least.offsets >>= 1;
    for (int offset = least.offsets ? words_ - 1 : 0; offset < words_; ++offset) admit(i, offset);
    if (!visit(least, i)) return;
  }
}

Site KmerStore::find(const Base* kmer) const {
  Site site = kNoSite;
  scan(kmer, 0, 1, [&](Minimizer minimizer, Index) { return site = find(kmer, minimizer), false; });
  return site;
}

void KmerStore::grow() {
  const std::size_t size = 2 * table_.size();
  std::vector<std::uint64_t>().swap(table_);
  table_.resize(size);
  entries_ = last_indexed_ = 0;
  for (const auto& [begin, end] : stretches_) {
    scan(bases_.data(), begin, end, [&](Minimizer minimizer, Index position) {
      index(minimizer, position);
      return true;
    });
  }
}

// Stores the read's K-mers from `at` for as long as they are new, and returns how many were.
Index KmerStore::append_stretch(Span<Base> read, Index at) {
  const Index begin = count_of(bases_), kmers = read.size() - k_ + 1;
  while (3 * (entries_ + words_ + kmers - at) > 2 * count_of(table_)) grow();
  bases_.insert(bases_.end(), read.begin() + at, read.begin() + at + k_ - 1);
  Index end = begin;
  scan(read.begin(), at, kmers, [&](Minimizer minimizer, Index i) {
    if (find(&read[i], minimizer) != kNoSite) return false;
    bases_.push_back(read[i + k_ - 1]);
    index(minimizer, end++);
    return true;
  });
  bases_.push_back('N');
  stretches_.emplace_back(begin, end);
  return end - begin;
}

// For how many K-mers from `at` the read agrees with the stretch that holds `site`.
Index KmerStore::follow(Span<Base> read, Index at, Site site) const {
  const Base* ours = read.begin() + at + k_;
  const Index left = read.end() - ours, position = site / 2;
  if (site % 2 == 0)
    return 1 + common_prefix(ours, bases_.data() + position + k_,
                             std::min(left, count_of(bases_) - position - k_));
  Index same = 0;
  const Base* stored = bases_.data() + position;
  const Index room = std::min(left, position) - kWord;
  while (same <= room &&
         load_word(ours + same) == reverse_complement_word(load_word(stored - same - kWord)))
    same += kWord;
  while (same < left && complement(ours[same]) == stored[-same - 1]) ++same;
  return same + 1;
}

void KmerStore::add(Span<Base> read) {
  Site previous = kNoSite;
  for (Index at = 0, length; at + k_ <= read.size(); at += length) {
    Site unlinked = kNoSite;
    const Index jump = 4 * previous + code_of(read[at + k_ - 1]);
    Site& site = at ? jumps_.try_emplace(jump, kNoSite).first->second : unlinked;
    if (site == kNoSite) site = find(read.begin() + at);
    if (site == kNoSite) {
      site = 2 * count_of(bases_);
      length = append_stretch(read, at);
    } else {
      length = follow(read, at, site);
    }
    previous = site + 2 * (length - 1) * (site % 2 ? -1 : 1);
  }
}

std::vector<std::pair<Site, Site>> KmerStore::jumps() const {
  std::vector<std::pair<Site, Site>> jumps;
  for (const auto& [jump, to] : jumps_) {
    jumps.insert(jumps.end(), {{jump / 4, to}, {to ^ 1, jump / 4 ^ 1}});
  }
  std::sort(jumps.begin(), jumps.end());
  jumps.erase(std::unique(jumps.begin(), jumps.end()), jumps.end());
  return jumps;
}

}  // namespace spantig::graph
