#pragma once

#include "inverse/columns.hpp"
#include "prepare/prepare.hpp"

namespace Ifpack2RSAI {

/// The unfinished columns of `start`: on a GPU as far as its kernel goes, and the rest on the host.
///
/// Every column advances until it is done or lacks a line of A. One import round fetches all that
/// is lacking, and the waiting columns resume. Collective.
template <class Scalar>
Columns<Scalar> buildColumns(const Prepared<Scalar>& prepared, const Start<Scalar>& start,
                             const ColumnSettings& settings);

}  // namespace Ifpack2RSAI
