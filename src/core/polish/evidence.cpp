#include "polish/evidence.hpp"

#include <algorithm>
#include <cmath>

#include "polish/thresholds.hpp"

namespace spantig::polish {
namespace {

// A read's likelihoods, scaled so that the greater is 1.
struct Fits {
  double allele, rival;
  double mistake;  // the odds that it would show the wrong one
};

double log_sum(double a, double b) {
  return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

template <class Term>
double log_product(const std::vector<Fits>& reads, Term term) {
  double sum = 0, product = 1;
  for (const Fits& own : reads) {
    if ((product *= term(own)) < 1e-200) sum += std::log(product), product = 1;
  }
  return sum + std::log(product);
}

double of_mixture(const std::vector<Fits>& reads, double share) {
  return log_product(reads, [&](Fits own) { return share * own.allele + (1 - share) * own.rival; });
}

// Of one strand, if `truth` is what was read. At a hard site every error is likelier, so one that
// recurs at low qualities says little.
double of_strand(const std::vector<Fits>& reads, double Fits::* truth, double Fits::* other) {
  double total = -1e300;
  for (const auto& hard : kHardSites) {
    const double own = log_product(reads, [&](const Fits& read) {
      const double odds = hard[0] * read.mistake;
      return (read.*truth + odds * read.*other) / (1 + odds);
    });
    total = log_sum(total, std::log(hard[1]) + own);
  }
  return total;
}

}  // namespace

Evidence weigh_reads(const std::vector<ReadOdds>& reads, double own_share, double correlation) {
  std::vector<Fits> strands[2], tied;
  int informative[2][2] = {};
  for (const ReadOdds& read : reads) informative[read.tied][read.reverse] += read.log_odds != 0;
  for (const ReadOdds& read : reads) {
    const int others = std::max(0, informative[read.tied][read.reverse] - 1);
    const double mistake = std::exp(-std::abs(read.log_odds));
    const double lesser = std::exp(-std::abs(read.log_odds) / (1 + others * correlation));
    (read.tied ? tied : strands[read.reverse])
        .push_back(read.log_odds > 0 ? Fits{1, lesser, mistake} : Fits{lesser, 1, mistake});
  }
  double allele = 0, rival = 0, mixture = -1e300;
  for (const auto& own : strands) {
    allele += of_strand(own, &Fits::allele, &Fits::rival);
    rival += of_strand(own, &Fits::rival, &Fits::allele);
  }
  for (const double share : {0.25, 0.5, 0.75})
    mixture = std::max(mixture, of_mixture(strands[0], share) + of_mixture(strands[1], share));
  Evidence evidence{allele - rival, 0, mixture - std::max(allele, rival)};
  if (tied.empty()) return evidence;

  // Whichever allele this copy has, the others may have either. So only a lack of reads tells.
  double differing = -1e300;
  const double least = std::min(0.5, own_share);
  for (const double share : {least, 0.5, 1 - least})
    differing = log_sum(differing, std::log(kCopiesDiffer / 3) + of_mixture(tied, share));
  auto if_here = [&](double share) {
    return log_sum(differing, std::log(1 - kCopiesDiffer) + of_mixture(tied, share));
  };
  evidence.tied = if_here(1) - if_here(0);
  return evidence;
}

}  // namespace spantig::polish
