#include "bindings/arrays.hpp"
#include "bindings/tuples.hpp"
#include "phasing/linking.hpp"

namespace spantig {

void bind_phasing(nb::module_& module) {
  nb::class_<PhasedReads>(module, "PhasedReads")
      .def("__init__",
           [](PhasedReads* self, const Draft& draft) {
             without_gil([&] { new (self) PhasedReads(draft, {}); });
           })
      .def("__init__",
           [](PhasedReads* self, const Draft& draft, Input<Base> bases, Input<Index> offsets,
              Input<bool> searched, Four rates, Four rule, int threads) {
             without_gil([&] {
               new (self) PhasedReads(
                   draft, find_sites(draft, sequences_of(bases, offsets), span_of(searched),
                                     as<ErrorModel>(rates), as<SiteRule>(rule), threads));
             });
           })
      .def("sites",
           [](const PhasedReads& self) {
             std::vector<std::array<Index, 2>> rows;
             for (const Passage& own : self.passages) {
               if (own.alleles.size() > 1) rows.push_back({own.unitig, own.start});
             }
             return to_table(std::move(rows));
           })
      .def(
          "correct_alleles",
          [](PhasedReads& self, Four rule, int threads) {
            correct_alleles(self, as<LinkRule>(rule), threads);
          },
          Unlocked())
      .def("cut_doubtful_paths",
           [](PhasedReads& self, Four rule, Index unitigs) {
             return to_array(without_gil(
                 [&] { return cut_doubtful_paths(self, as<LinkRule>(rule), unitigs); }));
           })
      .def("spell", [](const PhasedReads& self, Index shortest, Index fewest_tokens) {
        SpeltReads reads = without_gil([&] { return self.spell(shortest, fewest_tokens); });
        return nb::make_tuple(to_array(std::move(reads.bases)), to_array(std::move(reads.offsets)));
      });
}

}  // namespace spantig
