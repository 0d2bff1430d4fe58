#include "phasing/phased_reads.hpp"

#include <cmath>
#include <map>

#include "phasing/thresholds.hpp"

namespace spantig::phasing {

float Token::evidence() const {
  float rival = -1e3;
  for (int i = 0; i < kMaxAlleles; ++i)
    rival = i == allele ? rival : std::max(rival, likelihoods[i]);
  return likelihoods[allele] - rival;
}

int Token::shown() const {
  Token best = *this;
  best.allele = std::max_element(likelihoods.begin(), likelihoods.end()) - likelihoods.begin();
  return best.evidence() >= kClearCall ? best.allele : -1;
}

PhasedReads::PhasedReads(const consensus::Draft& draft, const std::vector<Site>& sites) {
  std::vector<std::vector<int>> starts(draft.unitigs.size());
  std::vector<int> first_passage;
  std::map<std::tuple<int, int, int>, Likelihoods> calls;  // by route, visit and passage
  auto site = sites.begin();
  for (int unitig = 0; unitig < count_of(draft.unitigs); ++unitig) {
    const auto& bases = draft.unitigs[unitig].bases;
    first_passage.push_back(passages.size());
    auto& own = starts[unitig] = {0};
    auto add_plain = [&](int end) {
      passages.push_back({unitig, own.back(), {{bases.begin() + own.back(), bases.begin() + end}}});
      own.push_back(end);
    };
    for (; site != sites.end() && site->unitig == unitig; ++site) {
      add_plain(site->start);
      for (const Call& call : site->calls)
        calls[{call.route, call.visit, passages.size()}] = call.likelihoods;
      passages.push_back({unitig, site->start, site->alleles});
      own.push_back(site->end);
    }
    add_plain(bases.size());
  }

  for (int number = 0; number < count_of(draft.routes); ++number) {
    const consensus::Route& route = draft.routes[number];
    PhasedRead& read = reads.emplace_back();
    for (int visit = 0; visit < count_of(route.visits); ++visit) {
      const int unitig = route.visits[visit].unitig / 2, reverse = route.visits[visit].unitig % 2;
      const auto [begin, end] = draft.range_of(route, visit);
      const auto& own = starts[unitig];
      // Even passages are plain. A read starts and ends in one.
      const int last = own.size() - 2;
      const int low = std::min<int>(
          last, (std::lower_bound(own.begin(), own.end(), begin) - own.begin()) / 2 * 2);
      const int high = std::clamp<int>(
          (std::upper_bound(own.begin(), own.end(), end) - own.begin() - 1) / 2 * 2, low, last);
      const int unused[2] = {std::max(0, begin - own[low]), std::max(0, own[high + 1] - end)};
      if (visit == 0) read.unused_front = unused[reverse];
      read.unused_back = unused[!reverse];
      for (int i = 0; i <= high - low; ++i) {
        const int passage = first_passage[unitig] + (reverse ? high - i : low + i);
        Token token{2 * passage + reverse};
        std::fill(token.likelihoods.begin() + passages[passage].alleles.size(),
                  token.likelihoods.end(), -1e3);
        if (const auto call = calls.find({number, visit, passage}); call != calls.end())
          token.likelihoods = call->second;
        token.allele = std::max_element(token.likelihoods.begin(), token.likelihoods.end()) -
                       token.likelihoods.begin();
        read.tokens.push_back(token);
      }
    }
  }
}

SpeltReads PhasedReads::spell(Index shortest, Index fewest_tokens) const {
  SpeltReads spelt{{}, {0}, {}};
  std::vector<Index> first_record;
  for (const Passage& passage : passages) {
    first_record.push_back(count_of(spelt.offsets) - 1);
    for (const std::string& allele : passage.alleles) {
      spelt.bases.insert(spelt.bases.end(), allele.begin(), allele.end());
      spelt.offsets.push_back(count_of(spelt.bases));
    }
  }
  Index kept = 0;
  for (const PhasedRead& read : reads) {
    const Index first = count_of(spelt.splices);
    Index length = 0;
    for (const Token& token : read.tokens) {
      const Index size = count_of(passages[token.name / 2].alleles[token.allele]);
      Index low = &token == &read.tokens.front() ? read.unused_front : 0;
      Index high = &token == &read.tokens.back() ? read.unused_back : 0;
      if (token.name % 2) std::swap(low, high);
      if (low + high >= size) continue;
      spelt.splices.push_back(
          {kept, first_record[token.name / 2] + token.allele, low, size - high, token.name % 2});
      length += size - low - high;
    }
    if (length >= std::max<Index>(1, shortest) && count_of(read.tokens) >= fewest_tokens)
      ++kept;
    else
      spelt.splices.resize(first);
  }
  return spelt;
}

std::vector<std::vector<Cursor>> cursors_on_passages(const PhasedReads& all) {
  std::vector<std::vector<Cursor>> cursors(all.passages.size());
  for (int read = 0; read < count_of(all.reads); ++read) {
    const auto& tokens = all.reads[read].tokens;
    for (int i = 0; i < count_of(tokens); ++i)
      cursors[tokens[i].name / 2].push_back({read, i, tokens[i].name % 2 == 1});
  }
  return cursors;
}

double odds_of_a_copy(double seen, double others, double mistake, double depth, double worst) {
  const double share = std::min(0.5, depth / (seen + others + 1e-9));
  if (share <= mistake) return 0;
  mistake = std::max(mistake, std::min({seen / (seen + others + 1e-9), worst * mistake,
                                        kMaxMistakeOfCopy * share}));
  return seen * std::log(share / mistake) + others * std::log((1 - share) / (1 - mistake));
}

}  // namespace spantig::phasing
