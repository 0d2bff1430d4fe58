// Python passes a small struct of numbers as a tuple.
#pragma once

#include <nanobind/stl/tuple.h>

namespace spantig::bindings {

using Three = std::tuple<double, double, double>;
using Four = std::tuple<double, double, double, double>;

template <class Struct, class Tuple>
Struct as(const Tuple& values) {
  return std::apply([](auto... each) { return Struct{each...}; }, values);
}

}  // namespace spantig::bindings
