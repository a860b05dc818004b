#pragma once

// Products of a rank's sparse matrices, by rows. `width` is the number of columns of a factor.

#include <memory>

#include "core/lines.hpp"

namespace Ifpack2RSAI {

/// The symbolic half of the products in R A P on a GPU, which a refresh does not repeat while the
/// patterns stay. A CPU finds the pattern in the same pass as the values, and keeps nothing.
struct ProductPatterns {
  std::shared_ptr<void> ofRA, ofRAP;
};

template <class Scalar>
struct Product {
  Lines<Scalar> rows;  ///< Their entries are in no order, and may be zero.
  double multiplyAdds = 0;
};

/// A B.
template <class Scalar>
Product<Scalar> product(const Lines<Scalar>& A, const Lines<Scalar>& B, Index width);

/// R A P. It uses and updates `patterns`, unless that is null.
template <class Scalar>
Product<Scalar> tripleProduct(const Lines<Scalar>& R, const Lines<Scalar>& A,
                              const Lines<Scalar>& P, Index width, ProductPatterns* patterns);

}  // namespace Ifpack2RSAI
