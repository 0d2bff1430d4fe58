// Telling a read's errors at sites from the differences between copies.
#include <cmath>
#include <numeric>

#include "base/parallel.hpp"
#include "phasing/linking.hpp"
#include "phasing/thresholds.hpp"

namespace spantig::phasing {
namespace {

class AlleleVote {
 public:
  AlleleVote(const PhasedReads& all, const LinkRule& rule)
      : all_(all), rule_(rule), cursors_(cursors_on_passages(all)), strands_(2 * all.reads.size()) {
    for (int read = 0; read < count_of(all.reads); ++read) refresh(read);
  }

  // To be called for a read whose alleles have changed.
  void refresh(int read) {
    const int size = all_.reads[read].tokens.size();
    for (const bool reverse : {false, true}) {
      std::vector<Letter>& own = strands_[2 * read + reverse];
      own.clear();
      const Cursor first{read, reverse ? size - 1 : 0, reverse};
      for (int i = 0; i < size; ++i)
        own.push_back({first.letter(all_, i), first.at(all_, i)->shown()});
      own.push_back({-1, -1});
    }
  }

  // The tokens to change, each with its new allele. Of two near each other, one may explain both.
  std::vector<std::pair<int, int>> changes(int read) const {
    const auto& tokens = all_.reads[read].tokens;
    std::vector<double> gains(tokens.size());
    std::vector<int> alleles(tokens.size());
    for (int i = 0; i < count_of(tokens); ++i) {
      if (!all_.is_site(tokens[i])) continue;
      Likelihoods score = tokens[i].likelihoods;
      for (const int side : {-1, 1})
        subtract_penalties({read, i, tokens[i].name % 2 == 1}, side, score);
      alleles[i] = std::max_element(score.begin(), score.end()) - score.begin();
      gains[i] = score[alleles[i]] - score[tokens[i].allele];
    }
    std::vector<std::pair<int, int>> found;
    for (int i = 0; i < count_of(tokens); ++i) {
      const auto from = gains.begin() + std::max(0, i - kNearTokens);
      const auto to = gains.begin() + std::min<Index>(gains.size(), i + kNearTokens + 1);
      if (gains[i] > 1e-3 && std::max_element(from, to) - gains.begin() == i)
        found.emplace_back(i, alleles[i]);
    }
    return found;
  }

 private:
  struct Letter {
    int letter, shown;
  };

  // From a cursor's own token towards one side, and then -1.
  const Letter* letters_from(Cursor cursor, int side) const {
    const bool reverse = cursor.reverse != (side < 0);
    const std::vector<Letter>& own = strands_[2 * cursor.read + reverse];
    return &own[reverse ? own.size() - 2 - cursor.index : cursor.index];
  }

  // An allele is penalised if the reads that match this one up to some distance all lack it.
  void subtract_penalties(Cursor ours, int side, Likelihoods& score) const {
    const Token& token = *ours.at(all_, 0);
    const auto& others = cursors_[token.name / 2];
    const Letter* letters = letters_from(ours, side);
    int reach = 0;
    while (reach < kFurthestToken && letters[reach + 1].letter >= 0) ++reach;
    std::array<std::array<int, kMaxAlleles>, kFurthestToken + 1> matching{};
    const Index stride = count_of(others) / kMaxNeighbours + 1;
    for (Index i = 0; i < count_of(others); i += stride) {
      const Letter* theirs = letters_from(others[i], side);
      const int shown = theirs->shown;
      if (others[i].read == ours.read || shown < 0) continue;
      int same = 0;
      while (same < reach && theirs[same + 1].letter == letters[same + 1].letter) ++same;
      ++matching[same][shown];
    }

    std::array<double, kMaxAlleles> seen{}, penalty{};
    double total = 0;
    for (int same = reach; same >= 0; --same) {
      const double before = total;
      for (int i = 0; i < kMaxAlleles; ++i)
        seen[i] += matching[same][i], total += matching[same][i];
      for (Index i = 0; total > before && i < count_of(all_.passages[token.name / 2].alleles);
           ++i) {
        if (seen[i] == total) continue;
        const double odds = odds_of_a_copy(seen[i], total - seen[i], rule_.mistake,
                                           rule_.depth / stride, kHardestSite);
        penalty[i] = std::max(penalty[i],
                              std::min(kMaxAllelePenalty, odds < 0 ? kAgainstANewCopy - odds : 0));
      }
    }
    for (int i = 0; i < kMaxAlleles; ++i) score[i] -= penalty[i];
  }

  const PhasedReads& all_;
  const LinkRule& rule_;
  std::vector<std::vector<Cursor>> cursors_;
  std::vector<std::vector<Letter>> strands_;  // of each read, and of its mirror image
};

}  // namespace

void correct_alleles(PhasedReads& all, const LinkRule& rule, int threads) {
  AlleleVote vote(all, rule);
  std::vector<Index> open(all.reads.size());
  std::iota(open.begin(), open.end(), 0);
  for (int round = 0; round < kAlleleRounds; ++round) {
    const auto changes = map_batches(count_of(open), 1, threads,
                                     [&](Index i, Index) { return vote.changes(open[i]); });
    std::vector<Index> changed;
    for (Index i = 0; i < count_of(open); ++i) {
      for (const auto& [token, allele] : changes[i])
        all.reads[open[i]].tokens[token].allele = allele;
      if (!changes[i].empty()) vote.refresh(open[i]);
      // After the first round every read has better neighbours, so all are looked at twice.
      if (round == 0 || !changes[i].empty()) changed.push_back(open[i]);
    }
    open = std::move(changed);
  }
}

}  // namespace spantig::phasing
