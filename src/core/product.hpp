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

/// A B. The entries of a row are in no order, and may be zero.
template <class Scalar>
Lines<Scalar> product(const Lines<Scalar>& A, const Lines<Scalar>& B, Index width);

/// R A P, likewise. It uses and updates `patterns`, unless that is null.
template <class Scalar>
Lines<Scalar> tripleProduct(const Lines<Scalar>& R, const Lines<Scalar>& A, const Lines<Scalar>& P,
                            Index width, ProductPatterns* patterns);

}  // namespace Ifpack2RSAI
