#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "io/local_rows.hpp"

namespace Ifpack2RSAI::io {

/// A standard normal number that depends on the seed and the cell alone.
double normalNoise(std::uint32_t seed, std::int64_t cell);

/// Some planes, cell by cell, of Gaussian noise on an n^3 grid that is blurred over `widths` cells
/// along each axis and scaled to an expected mean square of 1. The noise is a hash of the seed and
/// the cell, so a value does not depend on which planes are asked for.
std::vector<double> randomField(std::int64_t n, std::uint32_t seed,
                                const std::array<double, 3>& widths, RowRange planes);

}  // namespace Ifpack2RSAI::io
