#include "limits/repeat_scan.hpp"

#include "base/parallel.hpp"
#include "limits/maximal_repeats.hpp"

namespace spantig {
namespace {

constexpr Index kPrefetchDistance = 24;

// For each position, the bases that its suffix shares with the one sorted before it (the permuted
// LCP array of Kärkkäinen, Manzini and Puglisi). N matches nothing.
template <class Word>
std::vector<Word> shared_with_previous(const std::vector<Base>& text, Span<Word> suffix_array,
                                       int threads) {
  const Index n = count_of(text), batch = std::max<Index>(1 << 16, n / 64);
  std::vector<Word> shared(n);
  map_batches(n, batch, threads, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) shared[suffix_array[i]] = i ? suffix_array[i - 1] : 0;
    return 0;
  });
  map_batches(n, batch, threads, [&](Index begin, Index end) {
    for (Index i = begin, length = 0; i < end; ++i) {
      if (i + kPrefetchDistance < end) __builtin_prefetch(&text[shared[i + kPrefetchDistance]]);
      const Index previous = shared[i];
      if (previous == 0) length = 0;  // position 0 is an N, and stands for "none" too
      while (text[i + length] == text[previous + length] && text[i + length] != 'N') ++length;
      shared[i] = length;
      if (length) --length;
    }
    return 0;
  });
  return shared;
}

// The bases that the suffix pushed last shares with any earlier one.
class SharedSince {
 public:
  void push(Index rank, Index shared) {
    while (!minima_.empty() && minima_.back().second >= shared) minima_.pop_back();
    minima_.emplace_back(rank, shared);
  }
  Index operator()(Index rank) const {
    auto minimum = minima_.end() - 1;
    if (minimum != minima_.begin() && minimum[-1].first > rank) {
      minimum = std::lower_bound(minima_.begin(), minimum, std::make_pair(rank + 1, Index(0)));
    }
    return minimum->second;
  }

 private:
  std::vector<std::pair<Index, Index>> minima_;
};

struct Suffix {
  const SuffixText::Strand* strand = nullptr;
  Index rank = 0, offset = 0;

  // A copy goes round a circle once at most.
  Index room() const { return strand->length; }
  RepeatCopy copy(Index length) const {
    const Index start = strand->reverse ? 2 * strand->length - offset - length : offset;
    return {strand->record, start % strand->length, strand->reverse};
  }
};

void keep_longer(Repeat& best, Index shared, const Suffix& a, const Suffix& b) {
  const Index length = std::min({shared, a.room(), b.room()});
  if (length <= best.first) return;
  best = {length, {a.copy(length), b.copy(length)}};
  std::sort(best.second.begin(), best.second.end());
  if (std::get<2>(best.second[0])) {
    for (RepeatCopy& copy : best.second) std::get<2>(copy) ^= true;
  }
}

Repeat on_record(Index record, Index length, const std::vector<Index>& starts) {
  Repeat repeat{length, {}};
  for (const Index start : starts) repeat.second.emplace_back(record, start, false);
  return repeat;
}

// Adds what one strand of one record holds: its maximal, interleaved and triple repeats.
template <class Word>
void add_record(RepeatScan& scan, Index record, const SortedSuffixes<Word>& suffixes,
                Index listed) {
  const RepeatCensus census = take_census(suffixes);
  auto& counts = scan.pairs_of_length;
  counts.resize(std::max(counts.size(), census.pairs_of_length.size()));
  for (Index i = 0; i < count_of(census.pairs_of_length); ++i) {
    counts[i] += census.pairs_of_length[i];
  }
  if (census.triple_length > scan.triple.first) {
    scan.triple = on_record(record, census.triple_length, census.triple_starts);
  }
  auto repeat_of = [&](const RepeatPair& pair) {
    return on_record(record, pair.length, {pair.first, pair.second});
  };
  const auto crossing = longest_interleaved(suffixes, census);
  if (!crossing.empty() &&
      (scan.interleaved.empty() || crossing[1].length > scan.interleaved[1].first)) {
    scan.interleaved = {repeat_of(crossing[0]), repeat_of(crossing[1])};
  }
  for (const auto& pair : longest_pairs(suffixes, census, listed)) {
    scan.longest.push_back(repeat_of(pair));
  }
  std::stable_sort(scan.longest.begin(), scan.longest.end(),
                   [](const Repeat& a, const Repeat& b) { return a.first > b.first; });
  scan.longest.resize(std::min(listed, count_of(scan.longest)));
}

}  // namespace

template <class Word>
std::optional<RepeatScan> scan_repeats(const SuffixText& text, Span<Word> suffix_array,
                                       Index listed, int threads) {
  struct Record {
    SortedSuffixes<Word> forward;
    Suffix last[2];  // on each strand
  };
  std::vector<Record> records(text.records());
  std::vector<Word> shared = shared_with_previous(text.text(), suffix_array, threads);
  RepeatScan scan;
  SharedSince shared_since;
  std::vector<Suffix> rivals;  // earlier suffixes that could still lengthen the shared repeat

  for (Index rank = 0; rank < suffix_array.size(); ++rank) {
    if (rank + kPrefetchDistance < suffix_array.size()) {
      __builtin_prefetch(&shared[suffix_array[rank + kPrefetchDistance]]);
      __builtin_prefetch(&text.text()[suffix_array[rank + kPrefetchDistance]]);
    }
    const Index position = suffix_array[rank];
    shared_since.push(rank, shared[position]);
    const auto& strand = text.strand_at(position);
    const Suffix suffix{&strand, rank, position - strand.begin};
    if (suffix.offset >= strand.length || text.text()[position] == 'N') continue;

    // N sorts between G and T, so the longest match may be with either neighbour.
    const Index next = rank + 1 < suffix_array.size() ? suffix_array[rank + 1] : 0;
    if (strand.circular && strand.padding < strand.length &&
        std::max(shared[position], shared[next]) >=
            strand.length + strand.padding - suffix.offset) {
      return std::nullopt;
    }

    Record& record = records[strand.record];
    const Suffix &same = record.last[strand.reverse], &opposite = record.last[!strand.reverse];
    if (opposite.strand && shared[position] > scan.inverted.first) {
      keep_longer(scan.inverted, shared_since(opposite.rank), opposite, suffix);
    }
    if (!strand.reverse) {
      if (!same.strand) {
        record.forward.start.reserve(strand.length);
        record.forward.shared.reserve(strand.length);
        record.forward.before.reserve(strand.length);
      }
      record.forward.start.push_back(suffix.offset);
      record.forward.shared.push_back(same.strand ? shared_since(same.rank) : 0);
      record.forward.before.push_back(text.base_before(strand, position));
    }
    record.last[strand.reverse] = suffix;

    auto settled = [&](const Suffix& rival) {
      if (rival.strand->record == strand.record) return true;
      const Index length = shared_since(rival.rank);
      keep_longer(scan.shared, length, rival, suffix);
      return length <= scan.shared.first;
    };
    rivals.erase(std::remove_if(rivals.begin(), rivals.end(), settled), rivals.end());
    if (suffix.room() > scan.shared.first) rivals.push_back(suffix);
  }
  std::vector<Word>().swap(shared);

  for (Index record = 0; record < count_of(records); ++record) {
    add_record(scan, record, records[record].forward, listed);
  }
  return scan;
}

template std::optional<RepeatScan> scan_repeats(const SuffixText&, Span<std::int32_t>, Index, int);
template std::optional<RepeatScan> scan_repeats(const SuffixText&, Span<std::int64_t>, Index, int);

}  // namespace spantig
