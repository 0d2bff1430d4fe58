#include "bindings/arrays.hpp"
#include "evaluate/misjoins.hpp"
#include "evaluate/pdr.hpp"

namespace spantig::bindings {

void bind_evaluate(nb::module_& module) {
  module.def("sum_pdr", [](Input<Index> segments, Input<Index> record_circles,
                           Input<Index> contig_circles, int threads) {
    const evaluate::PdrSums sums = without_gil([&] {
      return evaluate::sum_pdr(rows_of<align::Segment>(segments),
                               {span_of(record_circles), span_of(contig_circles)}, threads);
    });
    return nb::make_tuple(sums.placed, sums.best, sums.worst, sums.separated, sums.falsely_joined);
  });

  module.def("share_misjoin_losses", [](Input<Index> chains, Input<Index> record_circles,
                                        Input<Index> contig_circles, int threads) {
    return to_array(without_gil([&] {
      return evaluate::share_misjoin_losses(rows_of<align::Segment>(chains),
                                            {span_of(record_circles), span_of(contig_circles)},
                                            threads);
    }));
  });
}

}  // namespace spantig::bindings
