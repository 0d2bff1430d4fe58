#include "sample/screening.hpp"

#include <array>
#include <numeric>

#include "align/traceback.hpp"
#include "base/parallel.hpp"
#include "sample/adapter_search.hpp"
#include "sample/thresholds.hpp"
#include "sample/words.hpp"

namespace spantig::sample {
namespace {

// In random sequence 0.3% of the 6-mers stood just before. In a repeat with 15% errors, 35% do.
bool is_periodic(const Base* bases, Index size) {
  std::array<unsigned, kComplexityWindow> words;
  unsigned word = 0, again = 0;
  for (Index i = 0; i < size; ++i) {
    words[i] = word = (word << 2 | code_of(bases[i])) & 0xfff;
    const auto last = words.begin() + i;
    again += i > 5 && std::find(last - std::min(i - 5, kMaxPeriod), last, word) != last;
  }
  return kBasesPerRecurrence * again > size;
}

// A word, and its reverse complement further on: the start of one and the end of the other.
struct Mirrored {
  Index left, right;
};

std::vector<Mirrored> mirrored_words(Span<Base> bases) {
  struct Seen {
    std::uint32_t key, end;  // the key is part of the hash, and the strand
  };
  thread_local std::vector<Seen> storage;
  std::size_t slots = 64;
  while (Index(slots) < bases.size() / 2) slots *= 2;
  storage.resize(std::max(storage.size(), slots));
  Seen* const latest = storage.data();
  std::memset(latest, 0, slots * sizeof(Seen));
  std::vector<Mirrored> pairs;
  for_each_word(bases, kFoldWord, kFoldTests, [&](Word word) {
    Seen& known = latest[word.hash & (slots - 1)];
    const std::uint32_t key = (word.hash >> 32 | 2) ^ word.reversed;
    if (known.key == (key ^ 1) && int(known.end) <= word.position)
      pairs.push_back({known.end - kFoldWord, word.position + kFoldWord});
    known = {key, std::uint32_t(word.position + kFoldWord)};
  });
  return pairs;
}

// Aligns the two arms inwards until they meet. Returns where, and with how many edits.
std::pair<Index, Index> turning_point(Span<Base> bases, Mirrored arms) {
  const Index size = arms.right - arms.left;
  std::vector<Index> row(size + 1);
  std::iota(row.begin(), row.end(), 0);
  std::pair<Index, Index> best{arms.left, size};
  for (Index i = 1; i <= size; ++i) {
    Index diagonal = row[0]++;
    for (Index j = 1; j <= size - i; ++j) {
      const bool differ = bases[arms.left + i - 1] != complement(bases[arms.right - j]);
      const Index edits = std::min({diagonal + differ, row[j] + 1, row[j - 1] + 1});
      diagonal = row[j], row[j] = edits;
    }
    if (row[size - i] < best.second) best = {arms.left + i, row[size - i]};
  }
  return best;
}

// Microsatellites share words wherever they stand, so the bases between must match too.
bool arms_match(Span<Base> bases, Index turn) {
  const Index size = std::min({turn, bases.size() - turn, kAlignedArm});
  std::vector<Base> before(bases.begin() + turn - size, bases.begin() + turn);
  reverse_complement(before.data(), before.data() + size);
  Index edits = 0;
  for (const auto& one :
       align::find_differences(before, {bases.begin() + turn, bases.size() - turn}))
    edits += std::max(one.end - one.start, one.read_end - one.read_start);
  return edits <= kMaxArmEdits * size;
}

}  // namespace

bool is_low_complexity(Span<Base> bases) {
  const Index windows = (bases.size() + kComplexityWindow - 1) / kComplexityWindow;
  // The two windows at the ends are forgiven, since they may be adapters.
  Index allowed = windows / kWindowsPerException + (windows > 4 ? 2 : 0);
  for (Index i = 0; i < windows && allowed >= 0; ++i) {
    const Index from = bases.size() * i / windows, to = bases.size() * (i + 1) / windows;
    allowed -= !is_periodic(&bases[from], to - from);
  }
  return allowed >= 0;
}

Index find_fold(Span<Base> bases) {
  std::vector<Mirrored> pairs = mirrored_words(bases);
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](Mirrored a, Mirrored b) { return a.right - a.left < b.right - b.left; });
  for (Index first = 0; first < std::min<Index>(count_of(pairs), kMaxFoldTries); ++first) {
    const Mirrored inner = pairs[first];
    if (inner.right - inner.left > kMaxUnmatched) break;
    Mirrored outer = inner;
    Index words = 1;
    for (Index i = first + 1; i < count_of(pairs); ++i) {
      const Index left = outer.left - pairs[i].left, right = pairs[i].right - outer.right;
      if (left > 0 && std::abs(left - right) <= kArmDrift + left / kBasesPerArmDrift)
        outer = pairs[i], ++words;
    }
    const Index arm = (outer.right - outer.left) / 2;
    const Index beyond = std::min(outer.left, bases.size() - outer.right);
    if (words < kMinFoldWords + arm / kBasesPerFoldWord || arm < kMinArm ||
        beyond > std::min(arm / 2, kMaxBeyondArm + arm / kBasesPerBeyondArm))
      continue;
    const auto [turn, edits] = turning_point(bases, inner);
    // An inverted repeat has other sequence between its copies.
    const bool is_tight = edits <= kMaxLoop + (inner.right - inner.left) / kBasesPerLoopError;
    return is_tight && arms_match(bases, turn) ? turn : -1;
  }
  return -1;
}

std::vector<ReadPiece> screen_reads(const ReadSet& reads, Sequences adapters, int threads) {
  const AdapterSearch search(adapters);
  return concatenate(map_batches(reads.size(), 64, threads, [&](Index first, Index last) {
    std::vector<ReadPiece> pieces;
    for (Index read = first; read < last; ++read) {
      const Fetched whole = reads[read];
      for (const auto& [start, end] : search.inserts(whole)) {
        ReadPiece piece{read, start, end, PieceKind::kGenomic, false, false};
        auto bases = [&] { return Span<Base>(&whole[piece.start], piece.end - piece.start); };
        if (is_low_complexity(bases())) piece.kind = PieceKind::kJunk;
        // Both arms are one molecule, so only the longer one is evidence.
        for (Index fold; piece.kind == PieceKind::kGenomic && (fold = find_fold(bases())) > 0;) {
          ReadPiece& lesser = pieces.emplace_back(piece);
          lesser.kind = PieceKind::kFoldedBack;
          if (2 * fold < piece.end - piece.start) {
            lesser.end = piece.start += fold, piece.folds_at_start = true;
          } else {
            lesser.start = piece.end = piece.start + fold, piece.folds_at_end = true;
          }
        }
        pieces.push_back(piece);
      }
    }
    return pieces;
  }));
}

}  // namespace spantig::sample
