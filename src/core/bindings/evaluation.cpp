#include "align/exact_matches.hpp"
#include "bindings/arrays.hpp"
#include "evaluate/misjoins.hpp"
#include "evaluate/pdr.hpp"

namespace spantig {

void bind_evaluation(nb::module_& module) {
  module.def(
      "find_exact_matches",
      [](Input<Base> reference, Input<Index> records, Input<bool> circular, Input<Base> assembly,
         Input<Index> contigs, Input<Index> windows, Index size, int threads) {
        return to_table(without_gil([&] {
          return find_exact_matches(sequences_of(reference, records), span_of(circular),
                                    sequences_of(assembly, contigs), rows_of<Window>(windows), size,
                                    threads);
        }));
      });

  module.def("sum_pdr", [](Input<Index> segments, Input<Index> record_circles,
                           Input<Index> contig_circles, int threads) {
    const PdrSums sums = without_gil([&] {
      return sum_pdr(rows_of<Segment>(segments), {span_of(record_circles), span_of(contig_circles)},
                     threads);
    });
    return nb::make_tuple(sums.placed, sums.best, sums.worst, sums.separated, sums.falsely_joined);
  });

  module.def("share_misjoin_losses", [](Input<Index> chains, Input<Index> record_circles,
                                        Input<Index> contig_circles, int threads) {
    return to_array(without_gil([&] {
      return share_misjoin_losses(rows_of<Segment>(chains),
                                  {span_of(record_circles), span_of(contig_circles)}, threads);
    }));
  });
}

}  // namespace spantig
