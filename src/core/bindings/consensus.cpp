#include <nanobind/stl/optional.h>

#include "bindings/arrays.hpp"
#include "bindings/tuples.hpp"
#include "consensus/polishing.hpp"
#include "phasing/sites.hpp"

namespace spantig {

void bind_consensus(nb::module_& module) {
  nb::class_<Draft>(module, "Draft")
      .def("__init__",
           [](Draft* self, const Tiling& tiling, Input<Base> bases, Input<Index> offsets) {
             without_gil([&] { new (self) Draft(tiling, sequences_of(bases, offsets)); });
           })
      .def(
          "polish",
          [](Draft& self, Input<Base> bases, Input<Index> offsets, std::optional<Four> rates,
             Input<Index> kept, int threads) {
            const auto model = rates ? std::optional(as<ErrorModel>(*rates)) : std::nullopt;
            const Span<KeptEnds> ends = rows_of<KeptEnds>(kept);
            return to_table(std::vector{without_gil(
                [&] { return polish(self, sequences_of(bases, offsets), model, ends, threads); })});
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
      .def("reroute",
           [](Draft& self, Index route, Input<Index> path) { self.reroute(route, span_of(path)); })
      .def("describe_stretches",
           [](const Draft& self) { return to_table(self.describe_stretches()); })
      .def("overwrite", [](Draft& self, Index unitig, Index start,
                           Input<Base> bases) { self.overwrite(unitig, start, span_of(bases)); })
      .def("shorten", &Draft::shorten)
      .def("call_sites",
           [](const Draft& self, Input<Base> bases, Input<Index> offsets, Input<bool> searched,
              Four rates, Four rule, int threads) {
             return to_table(without_gil([&] {
               return describe_calls(
                   self, find_sites(self, sequences_of(bases, offsets), span_of(searched),
                                    as<ErrorModel>(rates), as<SiteRule>(rule), threads));
             }));
           })
      .def("sequences",
           [](const Draft& self) {
             nb::list all;
             for (const DraftUnitig& unitig : self.unitigs)
               all.append(nb::bytes(unitig.bases.data(), unitig.bases.size()));
             return all;
           })
      .def("describe", [](const Draft& self) { return to_table(self.describe()); });
}

}  // namespace spantig
