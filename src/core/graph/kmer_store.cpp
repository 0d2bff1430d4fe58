#include "graph/kmer_store.hpp"

namespace spantig::graph {
namespace {

constexpr std::uint64_t kPositionMask = (std::uint64_t(1) << 40) - 1;
constexpr Index kWord = 8;
constexpr Index kPrefetchDistance = 12;

std::uint64_t load_word(const Base* bases) {
  std::uint64_t word;
  std::memcpy(&word, bases, kWord);
  return word;
}

// Complements eight letters of ACGT at once: A ^ T is 0x15, C ^ G is 0x04, and bit 1 tells which.
std::uint64_t complement_word(std::uint64_t word) {
  const std::uint64_t ones = 0x0101010101010101;
  return word ^ (0x15 * ones) ^ (((word >> 1) & ones) * 0x11);
}

}  // namespace

KmerStore::KmerStore(int k, bool both_strands)
    : k_(k), both_strands_(both_strands), bases_(1, 'N'), table_(1024) {}

Site KmerStore::find(const Kmer& kmer) const {
  const std::uint64_t hash = kmer.hash(both_strands_), mask = table_.size() - 1;
  for (std::uint64_t slot = hash & mask; table_[slot]; slot = (slot + 1) & mask) {
    if ((table_[slot] ^ hash) & ~kPositionMask) continue;
    const Index position = table_[slot] & kPositionMask;
    if (kmer.equals(&bases_[position])) return 2 * position;
    if (both_strands_ && kmer.mirrors(&bases_[position])) return 2 * position + 1;
  }
  return kNoSite;
}

void KmerStore::index(const Kmer& kmer, Index position) {
  const std::uint64_t hash = kmer.hash(both_strands_), mask = table_.size() - 1;
  std::uint64_t slot = hash & mask;
  while (table_[slot]) slot = (slot + 1) & mask;
  table_[slot] = (hash & ~kPositionMask) | position;
}

// Calls visit(kmer, position) along `bases` while it returns true, fetching table slots ahead.
template <class Visit>
void KmerStore::scan(const Base* bases, Index begin, Index end, Visit visit) {
  Kmer kmer(bases + begin, k_), ahead = kmer;
  for (Index i = begin, fetched = begin; visit(kmer, i) && ++i < end;) {
    for (; fetched < std::min(i + kPrefetchDistance, end - 1); ++fetched) {
      ahead.slide();
      __builtin_prefetch(&table_[ahead.hash(both_strands_) & (table_.size() - 1)]);
    }
    kmer.slide();
  }
}

void KmerStore::grow() {
  const std::size_t size = 2 * table_.size();
  std::vector<std::uint64_t>().swap(table_);
  table_.resize(size);
  for (const auto& [begin, end] : stretches_) {
    scan(bases_.data(), begin, end, [&](const Kmer& kmer, Index position) {
      index(kmer, position);
      return true;
    });
  }
}

// Stores the read's K-mers from `at` for as long as they are new, and returns how many were.
Index KmerStore::append_stretch(Span<Base> read, Index at) {
  const Index begin = count_of(bases_), kmers = read.size() - k_ + 1;
  while (3 * (kmers_ + kmers - at) > 2 * count_of(table_)) grow();
  bases_.insert(bases_.end(), read.begin() + at, read.begin() + at + k_ - 1);
  Index end = begin;
  scan(read.begin(), at, kmers, [&](const Kmer& kmer, Index i) {
    if (find(kmer) != kNoSite) return false;
    bases_.push_back(read[i + k_ - 1]);
    index(kmer, end++);
    return true;
  });
  bases_.push_back('N');
  stretches_.emplace_back(begin, end);
  kmers_ += end - begin;
  return end - begin;
}

// For how many K-mers from `at` the read agrees with the stretch that holds `site`.
Index KmerStore::follow(Span<Base> read, Index at, Site site) const {
  const Base* ours = read.begin() + at + k_;
  const Index left = read.end() - ours, position = site / 2;
  Index same = 0;
  if (site % 2 == 0) {
    const Base* stored = bases_.data() + position + k_;
    const Index room = std::min(left, count_of(bases_) - position - k_) - kWord;
    while (same <= room && load_word(ours + same) == load_word(stored + same)) same += kWord;
    while (same < left && ours[same] == stored[same]) ++same;
  } else {
    const Base* stored = bases_.data() + position;
    const Index room = std::min(left, position) - kWord;
    while (same <= room && complement_word(load_word(ours + same)) ==
                               __builtin_bswap64(load_word(stored - same - kWord))) {
      same += kWord;
    }
    while (same < left && complement(ours[same]) == stored[-same - 1]) ++same;
  }
  return same + 1;
}

void KmerStore::add(Span<Base> read) {
  Site previous = kNoSite;
  for (Index at = 0, length; at + k_ <= read.size(); at += length) {
    Site unlinked = kNoSite;
    const Index jump = 4 * previous + code_of(read[at + k_ - 1]);
    Site& site = at ? jumps_.try_emplace(jump, kNoSite).first->second : unlinked;
    if (site == kNoSite) site = find(Kmer(read.begin() + at, k_));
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
