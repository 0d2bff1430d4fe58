#include "bindings/arrays.hpp"
#include "sample/local_depth.hpp"
#include "sample/recruiting.hpp"
#include "sample/screening.hpp"
#include "sample/thresholds.hpp"

namespace spantig::bindings {

void bind_sample(nb::module_& module) {
  module.def("is_low_complexity",
             [](Input<Base> bases) { return sample::is_low_complexity(span_of(bases)); });
  module.def("screen_reads", [](const ReadSet& reads, Input<Base> adapters,
                                Input<Index> adapter_offsets, int threads) {
    return to_table(without_gil([&] {
      return sample::screen_reads(reads, sequences_of(adapters, adapter_offsets), threads);
    }));
  });
  module.attr("BAIT_WORD") = sample::kBaitWord;
  module.def("recruit_reads", [](const ReadSet& reads, Input<Base> baits, Input<Index> offsets,
                                 double share, int threads) {
    return to_table(without_gil([&] {
      return sample::recruit_reads(reads, sequences_of(baits, offsets), share, threads);
    }));
  });
  nb::class_<sample::ReadWords>(module, "ReadWords")
      .def("__init__",
           [](sample::ReadWords* self, const ReadSet& reads, int threads) {
             without_gil([&] { new (self) sample::ReadWords(reads, threads); });
           })
      .def("recruit", [](const sample::ReadWords& self, Input<Base> baits, Input<Index> offsets,
                         double share, int threads) {
        return to_table(without_gil(
            [&] { return self.recruit(sequences_of(baits, offsets), share, threads); }));
      });
  nb::class_<sample::LocalDepth>(module, "LocalDepth")
      .def("__init__",
           [](sample::LocalDepth* self, const ReadSet& reads, int k, double skipped, int threads) {
             without_gil([&] { new (self) sample::LocalDepth(reads, k, skipped, threads); });
           })
      .def("windows", [](const sample::LocalDepth& self) { return to_table(self.windows()); })
      .def("take", [](sample::LocalDepth& self, const ReadSet& reads, Input<Index> order,
                      Input<double> wants) {
        if (wants.size() != self.windows().size())
          throw std::invalid_argument("each window needs one number");
        return to_array(
            without_gil([&] { return self.take(reads, span_of(order), span_of(wants)); }));
      });
}

}  // namespace spantig::bindings
