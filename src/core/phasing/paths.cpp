// Weighing the paths that reads take through repeats, before they are taken for exact.
#include <cmath>
#include <map>
#include <set>

#include "phasing/linking.hpp"
#include "phasing/thresholds.hpp"

namespace spantig::phasing {
namespace {

using Range = std::tuple<int, int, int>;  // a read, and the first and last token of a path

struct Path {
  std::vector<Cursor> reads;
  double evidence = 0, of_entry = 0, of_exit = 0;
  bool has_site = false;
};

// If a path is false, its exit belongs to another entry. These are the log-odds against that, from
// what each read of such an entry says for a different exit. The entry may be of several copies, of
// which one would do; the path's own reads tell how many one copy has.
double odds_against_other_entries(const std::map<int, std::vector<double>>& reads_of_entry,
                                  int own_entry, double seen) {
  double least = INFINITY;
  for (const auto& [entry, reads] : reads_of_entry) {
    if (entry == own_entry) continue;
    const double share = std::min(0.5, seen / std::max<Index>(1, count_of(reads)));
    double against_all = 0, against_one = 0;
    for (const double evidence : reads) {
      against_all += evidence;
      against_one -= std::log(1 - share + share * std::exp(-evidence));
    }
    least = std::min({least, against_all, against_one});
  }
  return std::isinf(least) ? 0 : std::max(0.0, least);
}

// Follows reads from each place where paths merge, to the forks that tell those paths apart again.
class PathJudge {
 public:
  PathJudge(const PhasedReads& all, const LinkRule& rule, Index unitigs)
      : all_(all), rule_(rule), chances(unitigs) {
    const auto cursors = cursors_on_passages(all);
    std::vector<std::vector<Cursor>> entering(2 * cursors.size());
    successors_.resize(2 * cursors.size());
    for (Index name = 0; name < count_of(entering); ++name) {
      for (Cursor cursor : cursors[name / 2]) {
        cursor.reverse ^= name % 2;
        if (cursor.at(all, 1)) successors_[name].insert(cursor.letter(all, 1));
        if (cursor.at(all, -1) && !all.is_site(*cursor.at(all, 0)))
          entering[name].push_back(cursor);
      }
    }
    for (Index name = 0; name < count_of(entering); ++name) {
      if (successors_[name ^ 1].size() > 1)
        follow(std::move(entering[name]), 0, all.passages[name / 2].unitig);
    }
  }

 private:
  double evidence_of(const Token& token) const {
    return all_.is_site(token) ? token.evidence() : rule_.flank;
  }

  // The reads agree from their cursors up to `ahead`, and their copies are not yet told apart.
  void follow(std::vector<Cursor> reads, int ahead, int unitig) {
    auto has_ended = [&](const Cursor& read) { return !read.at(all_, ahead + 1); };
    std::set<int> entries;
    for (const Cursor& read : reads) entries.insert(read.letter(all_, -1));
    for (;; ++ahead) {
      reads.erase(std::remove_if(reads.begin(), reads.end(), has_ended), reads.end());
      if (reads.empty()) return;
      if (successors_[reads[0].letter(all_, ahead) / kMaxAlleles].size() > 1) break;
    }

    std::map<std::pair<int, int>, Path> paths;  // by exit and entry
    std::map<int, double> entering, leaving;
    std::map<int, std::vector<double>> reads_of_entry;  // what each says for its own path
    for (const int entry : entries) reads_of_entry[entry];
    for (const Cursor& read : reads) {
      const int entry = read.letter(all_, -1), exit = read.letter(all_, ahead + 1);
      const Token &before = *read.at(all_, -1), &after = *read.at(all_, ahead + 1);
      Path& path = paths[{exit, entry}];
      path.reads.push_back(read);
      const double a = evidence_of(before), b = evidence_of(after);
      // A read misleads if just one of its two ends is wrong.
      const double evidence = std::log((std::exp(a + b) + 1) / (std::exp(a) + std::exp(b)));
      path.evidence += evidence, reads_of_entry[entry].push_back(evidence);
      path.of_entry += a, path.of_exit += b;
      path.has_site = all_.is_site(before) || all_.is_site(after);
      ++entering[entry], ++leaving[exit];
    }

    std::map<int, std::vector<Cursor>> onward;
    std::map<int, int> entries_of_exit;
    for (auto& [ends, path] : paths) {
      const double seen = path.reads.size(),
                   rivals = std::max(leaving[ends.first], entering[ends.second]) - seen;
      if (path.has_site && rivals == 0 && path.evidence > 0)
        path.evidence += odds_against_other_entries(reads_of_entry, ends.second, seen);
      // To drop a true path is far worse than to keep a false one, and flanks are seldom misread.
      const bool outvoted =
          path.has_site
              ? odds_of_a_copy(seen, rivals, std::max(kFlankMistake, 2 * rule_.mistake),
                               rule_.depth, kHardestSite) < kOutvoted
              : odds_of_a_copy(seen, rivals, kFlankMistake, rule_.depth, 1) < -rule_.margin;
      if (!outvoted && path.evidence < rule_.margin && seen >= kPlentyOfReads) {
        unreadable.insert(
            path.reads[0].at(all_, path.of_entry < path.of_exit ? -1 : ahead + 1)->name / 2);
      }
      if (outvoted || path.evidence < rule_.margin) {
        for (const Cursor& read : path.reads) {
          const int first = read.reverse ? read.index - ahead - 1 : read.index - 1;
          weak[read.reverse].insert({read.read, first, first + ahead + 2});
        }
        continue;
      }
      // Each path is met from both sides.
      if (path.has_site) chances[unitig] += std::exp(-path.evidence) / 2;
      entries.erase(ends.second), ++entries_of_exit[ends.first];
      auto& own = onward[ends.first];
      own.insert(own.end(), path.reads.begin(), path.reads.end());
    }
    for (auto& [exit, own] : onward) {
      if (entries_of_exit[exit] > 1 || !entries.empty()) follow(std::move(own), ahead + 1, unitig);
    }
  }

  const PhasedReads& all_;
  const LinkRule& rule_;
  std::vector<std::set<int>> successors_;

 public:
  std::set<Range> weak[2];  // as seen from each side
  std::vector<double> chances;
  std::set<int> unreadable;  // sites at which plenty of reads say too little
};

void forget_sites(PhasedReads& all, const std::set<int>& sites) {
  for (const int site : sites) all.passages[site].alleles.resize(1);
  for (PhasedRead& read : all.reads) {
    for (Token& token : read.tokens) token.allele *= all.is_site(token);
  }
}

}  // namespace

std::vector<double> cut_doubtful_paths(PhasedReads& all, const LinkRule& rule, Index unitigs) {
  for (int round = 0; round < kMaxForgettingRounds; ++round) {
    const std::set<int> sites = PathJudge(all, rule, unitigs).unreadable;
    if (sites.empty()) break;
    forget_sites(all, sites);
  }
  PathJudge judge(all, rule, unitigs);
  // A path leaves a choice only if it does so from both sides.
  std::map<int, std::vector<std::pair<int, int>>> ranges;
  for (const auto& [read, first, last] : judge.weak[0]) {
    if (judge.weak[1].count({read, first, last})) ranges[read].emplace_back(last, first);
  }
  for (auto& [number, own] : ranges) {
    const PhasedRead whole = std::move(all.reads[number]);
    std::sort(own.begin(), own.end());
    auto part = [&](int from, int to) {
      return PhasedRead{{whole.tokens.begin() + from, whole.tokens.begin() + to},
                        from ? 0 : whole.unused_front,
                        to < count_of(whole.tokens) ? 0 : whole.unused_back};
    };
    int start = 0;
    for (const auto& [last, first] : own) {
      if (first < start) continue;
      // What lies between two weak paths is most likely the error that made them.
      if (start == 0) all.reads.push_back(part(start, last));
      start = first + 1;
    }
    all.reads[number] = part(start, whole.tokens.size());
  }
  return std::move(judge.chances);
}

}  // namespace spantig::phasing
