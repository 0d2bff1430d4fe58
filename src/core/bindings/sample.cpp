#include "bindings/arrays.hpp"
#include "sample/local_depth.hpp"
#include "sample/screening.hpp"

namespace spantig::bindings {

void bind_sample(nb::module_& module) {
  module.def("is_low_complexity",
             [](Input<Base> bases) { return sample::is_low_complexity(span_of(bases)); });
  module.def("screen_reads", [](Input<Base> bases, Input<Index> offsets, Input<Base> adapters,
                                Input<Index> adapter_offsets, int threads) {
    return to_table(without_gil([&] {
      return sample::screen_reads(sequences_of(bases, offsets),
                                  sequences_of(adapters, adapter_offsets), threads);
    }));
  });
  nb::class_<sample::LocalDepth>(module, "LocalDepth")
      .def("__init__",
           [](sample::LocalDepth* self, Input<Base> bases, Input<Index> offsets, int k,
              int threads) {
             without_gil(
                 [&] { new (self) sample::LocalDepth(sequences_of(bases, offsets), k, threads); });
           })
      .def("windows", [](const sample::LocalDepth& self) { return to_table(self.windows()); })
      .def("take", [](sample::LocalDepth& self, Input<Base> bases, Input<Index> offsets,
                      Input<Index> order, Input<double> wants) {
        if (wants.size() != self.windows().size())
          throw std::invalid_argument("each window needs one number");
        return to_array(without_gil([&] {
          return self.take(sequences_of(bases, offsets), span_of(order), span_of(wants));
        }));
      });
}

}  // namespace spantig::bindings
