#pragma once

#include "resolve/fragments.hpp"
#include "resolve/oriented_graph.hpp"

namespace spantig::resolve {

// The log-likelihood of the pairs given a set of contigs (Rahman and Pachter 2013). A contig that
// links to itself is a circle, and there are no other links.
double read_likelihood(const OrientedGraph& contigs, const pairs::PackedReads& reads,
                       const std::vector<Fragments>& libraries, int threads);

}  // namespace spantig::resolve
