// Nanopore reads are named by UUIDs, which show the reads that would count a molecule again.
#pragma once

#include <string_view>
#include <vector>

#include "base/span.hpp"

namespace spantig::formats {

// Dorado's tag on a simplex read from which it also made a duplex read.
constexpr std::string_view kDuplexParentTag = "dx:i:-1";

bool has_duplex_parent_tag(std::string_view header);

class ReadIds {
 public:
  void add(Index read, std::string_view header, std::string_view bases);
  // The reads after which a duplex read is named, as TEMPLATE;COMPLEMENT.
  std::vector<Index> duplex_parents() const;
  // The reads with the name and the bases of an earlier one.
  std::vector<Index> repeated() const;

 private:
  struct Named {
    Index read;
    std::size_t id, bases;  // hashes
  };

  std::vector<Named> reads_;
  std::vector<std::size_t> parents_;
};

}  // namespace spantig::formats
