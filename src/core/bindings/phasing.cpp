#include "bindings/arrays.hpp"
#include "bindings/tuples.hpp"
#include "phasing/linking.hpp"

namespace spantig::bindings {

void bind_phasing(nb::module_& module) {
  nb::class_<phasing::PhasedReads>(module, "PhasedReads")
      .def("__init__",
           [](phasing::PhasedReads* self, const consensus::Draft& draft) {
             without_gil([&] { new (self) phasing::PhasedReads(draft, {}); });
           })
      .def("__init__",
           [](phasing::PhasedReads* self, const consensus::Draft& draft, const ReadSet& reads,
              Input<bool> searched, Four rates, Four rule, int threads) {
             without_gil([&] {
               new (self) phasing::PhasedReads(
                   draft, phasing::find_sites(draft, reads, span_of(searched),
                                              as<consensus::ErrorModel>(rates),
                                              as<phasing::SiteRule>(rule), threads));
             });
           })
      .def("sites",
           [](const phasing::PhasedReads& self) {
             std::vector<std::array<Index, 2>> rows;
             for (const phasing::Passage& own : self.passages) {
               if (own.alleles.size() > 1) rows.push_back({own.unitig, own.start});
             }
             return to_table(std::move(rows));
           })
      .def(
          "correct_alleles",
          [](phasing::PhasedReads& self, Four rule, int threads) {
            phasing::correct_alleles(self, as<phasing::LinkRule>(rule), threads);
          },
          Unlocked())
      .def("cut_doubtful_paths",
           [](phasing::PhasedReads& self, Four rule, Index unitigs) {
             return to_array(without_gil([&] {
               return phasing::cut_doubtful_paths(self, as<phasing::LinkRule>(rule), unitigs);
             }));
           })
      .def("spell", [](const phasing::PhasedReads& self, Index shortest, Index fewest_tokens) {
        phasing::SpeltReads reads =
            without_gil([&] { return self.spell(shortest, fewest_tokens); });
        return nb::make_tuple(to_array(std::move(reads.bases)), to_array(std::move(reads.offsets)),
                              to_table(std::move(reads.splices)));
      });
}

}  // namespace spantig::bindings
