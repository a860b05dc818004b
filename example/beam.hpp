#pragma once

// A clamped beam that bends under its own weight.

#include <array>

#include "support.hpp"

namespace example {

using Teuchos::rcp;
using Index = Matrix::global_ordinal_type;
using Map = Matrix::map_type;
using Corner = std::array<int, 2>;  // Of a cell: 0 or 1 along each axis.

inline constexpr std::array<Corner, 4> corners = {{{0, 0}, {1, 0}, {0, 1}, {1, 1}}};

/// How displacement j at corner b of a bilinear cell pulls along axis i at corner a. In plane
/// stress, with Young's modulus 1 and Poisson's ratio 0.3.
inline double stiffness(const Corner& a, int i, const Corner& b, int j) {
  constexpr double nu = 0.3, lambda = nu / (1 - nu * nu), mu = 0.5 / (1 + nu);
  // The integral of a's shape function, derived along k, times b's, derived along l.
  const auto integral = [&](int k, int l) {
    const double sign = a[k] == b[l] ? 1 : -1;
    return sign / (k != l ? 4 : a[1 - k] == b[1 - k] ? 3 : 6);
  };
  return lambda * integral(i, j) + mu * integral(j, i) +
         (i == j ? mu * (integral(0, 0) + integral(1, 1)) : 0);
}

struct Beam {
  RCP<const Matrix> A;
  RCP<const Vectors> weight, coordinates;
};

/// 4 long and 1 high, in 4n by n cells. The nodes at x = 0 are clamped, and have no unknowns.
/// Young's modulus runs from 1 there to `tipModulus` at the free end.
inline Beam clampedBeam(Index n, double tipModulus = 1) {
  const double h = 1 / static_cast<double>(n);
  const auto nodes = rcp(new Map(4 * n * (n + 1), 0, Tpetra::getDefaultComm()));
  const auto coordinates = rcp(new Vectors(nodes, 2));
  // The two unknowns of a node stand next to each other, on the rank that has the node.
  const auto rows = rcp(new Map(2 * nodes->getGlobalNumElements(),
                                2 * coordinates->getLocalLength(), 0, nodes->getComm()));
  const auto A = rcp(new Matrix(rows, 32));
  const auto weight = rcp(new Vectors(rows, 1));

  for (Index node = nodes->getMinGlobalIndex(); node <= nodes->getMaxGlobalIndex(); ++node) {
    const Index x = node / (n + 1) + 1, y = node % (n + 1);
    coordinates->replaceGlobalValue(node, 0, h * static_cast<double>(x));
    coordinates->replaceGlobalValue(node, 1, h * static_cast<double>(y));
    for (const Corner& a : corners) {
      const Index cellX = x - a[0], cellY = y - a[1];
      if (cellX == 4 * n || cellY < 0 || cellY == n) continue;
      const double modulus = 1 + (tipModulus - 1) * h * (static_cast<double>(cellX) + 0.5) / 4;
      weight->sumIntoGlobalValue(2 * node + 1, 0, -h * h / 4);
      for (const Corner& b : corners) {
        if (cellX + b[0] == 0) continue;
        const Index other = (cellX + b[0] - 1) * (n + 1) + cellY + b[1];
        const std::array<Index, 2> columns = {2 * other, 2 * other + 1};
        for (int i = 0; i < 2; ++i) {
          const std::array values = {modulus * stiffness(a, i, b, 0),
                                     modulus * stiffness(a, i, b, 1)};
          A->insertGlobalValues(2 * node + i, 2, values.data(), columns.data());
        }
      }
    }
  }
  A->fillComplete();
  return {A, weight, coordinates};
}

}  // namespace example
