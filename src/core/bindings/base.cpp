#include "base/rotation.hpp"
#include "bindings/arrays.hpp"

namespace spantig::bindings {

void bind_base(nb::module_& module) {
  module.def("least_rotation", [](Input<Base> circle) {
    return without_gil([&] { return least_rotation(span_of(circle)); });
  });
}

}  // namespace spantig::bindings
