#pragma once

// What a preconditioner refuses. Each function returns the cause that this rank sees, or nothing.

#include <string>

#include "tpetra/trilinos_compat.hpp"

namespace Ifpack2RSAI {

template <class RowMatrix>
std::string faultOfMatrix(const RowMatrix& A) {
  if (!A.isFillComplete()) {
    return "the matrix is not fill-complete. Call fillComplete() on it first.";
  }
  const auto rows = A.getRangeMap()->getGlobalNumElements();
  const auto columns = A.getDomainMap()->getGlobalNumElements();
  if (rows != columns) {
    return "the matrix is not square: it has " + std::to_string(rows) + " rows and " +
           std::to_string(columns) + " columns.";
  }
  return {};
}

/// `onDomainOfA` says which map of A `map` is.
template <class Vectors, class Map>
std::string faultOfMap(const char* name, const Vectors& X, const Map& map, bool onDomainOfA) {
  const bool isAsLong = X.getGlobalLength() == map.getGlobalNumElements();
  if (isAsLong && X.getMap()->locallySameAs(map)) return {};
  return std::string("the map of ") + name + " is not the " + (onDomainOfA ? "domain" : "range") +
         " map of the matrix A.";
}

template <class Vectors, class Map>
std::string faultOfVectors(const Vectors& X, const Map& mapOfX, const Vectors& Y, const Map& mapOfY,
                           bool transposed) {
  if (X.getNumVectors() != Y.getNumVectors()) {
    return "X and Y must have the same number of columns, but X has " +
           std::to_string(X.getNumVectors()) + " and Y has " + std::to_string(Y.getNumVectors()) +
           ".";
  }
  const std::string fault = faultOfMap("X", X, mapOfX, transposed);
  return fault.empty() ? faultOfMap("Y", Y, mapOfY, !transposed) : fault;
}

/// Every rank sees a wrong global size, but only some may see a wrong distribution.
template <class Vectors, class Map>
bool othersMayMissFault(const Vectors& X, const Vectors& Y, const Map& map) {
  const auto n = map.getGlobalNumElements();
  return X.getGlobalLength() == n && Y.getGlobalLength() == n;
}

}  // namespace Ifpack2RSAI
