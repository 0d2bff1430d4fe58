// These pairs score 1 or 0, so totals count them.
#include "evaluate/between_records.hpp"

#include <map>

namespace spantig::evaluate {
namespace {

// How many positions each record has in some set.
struct Tally {
  std::map<Index, double> of_record;
  double total = 0;

  void add(Index record, double length) {
    of_record[record] += length;
    total += length;
  }

  double pairs_with(const Tally& other) const {
    double pairs = 0;
    for (const auto& [record, length] : of_record) {
      const auto same = other.of_record.find(record);
      pairs += length * (other.total - (same == other.of_record.end() ? 0 : same->second));
    }
    return pairs;
  }
};

}  // namespace

PairsBetweenRecords count_between_records(const std::vector<Stretch>& stretches) {
  Tally all;
  std::map<std::vector<Index>, Tally> of_contigs;
  for (const Stretch& stretch : stretches) {
    std::vector<Index> contigs;
    for (const align::Segment& place : stretch) contigs.push_back(place.contig);
    std::sort(contigs.begin(), contigs.end());
    contigs.erase(std::unique(contigs.begin(), contigs.end()), contigs.end());
    all.add(stretch[0].record, length_of(stretch));
    of_contigs[contigs].add(stretch[0].record, length_of(stretch));
  }
  PairsBetweenRecords pairs{all.pairs_with(all), 0, 0};
  if (pairs.all == 0) return pairs;

  // Each set of contigs meets the earlier sets that share one with it.
  std::vector<const Tally*> tallies;
  std::vector<Index> last_met(of_contigs.size(), -1);
  std::map<Index, std::vector<Index>> sets_with;
  for (const auto& [contigs, tally] : of_contigs) {
    const Index set = count_of(tallies);
    const double among_own = tally.pairs_with(tally);
    pairs.ever_joined += among_own;
    if (contigs.size() == 1) pairs.always_joined += among_own;
    for (const Index contig : contigs) {
      for (const Index other : sets_with[contig]) {
        if (last_met[other] != set) pairs.ever_joined += 2 * tally.pairs_with(*tallies[other]);
        last_met[other] = set;
      }
      sets_with[contig].push_back(set);
    }
    tallies.push_back(&tally);
  }
  return pairs;
}

}  // namespace spantig::evaluate
