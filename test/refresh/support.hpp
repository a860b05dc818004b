#pragma once

#include <set>

#include "support/systems.hpp"

namespace Ifpack2RSAI::testing {

/// Computes M for A, and tells by the labels that Kokkos' profiling sees whether that made
/// aggregates.
template <class Preconditioner>
bool aggregatesAnew(Preconditioner& M, const RCP<const Tpetra::RowMatrix<double>>& A) {
  static std::set<std::string> labels;
  labels.clear();
  M.setMatrix(A);
  Kokkos::Tools::Experimental::set_begin_parallel_for_callback(
      [](const char* label, std::uint32_t, std::uint64_t*) { labels.insert(label); });
  M.compute();
  Kokkos::Tools::Experimental::set_begin_parallel_for_callback(nullptr);
  return onAnyRank(*A->getComm(), labels.count("Ifpack2RSAI::aggregates::count") > 0);
}

/// Each entry changes by up to that share, and a symmetric matrix stays so.
inline Entries perturbed(Entries A, double share) {
  for (auto& [at, value] : A)
    value *= 1 + share * std::sin(static_cast<double>(at.first * at.second + 1));
  return A;
}

inline double relativeDistance(const Entries& A, const Entries& B) {
  return distance(A, B) / distance(B, {});
}

}  // namespace Ifpack2RSAI::testing
