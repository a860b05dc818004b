#pragma once

namespace Ifpack2RSAI::structure {

/// Rows that are looked at to judge a share of a few hundredths; and to judge a majority.
inline constexpr double largeSample = 2000, smallSample = 200;
/// A share of rows below this, such as those of a border, does not make a matrix another kind.
inline constexpr double outliers = 0.02;
/// A row fits a near-null vector if it leaves less than this share of its terms.
inline constexpr double goodMisfit = 0.02;
/// A definite matrix was scaled if this share of its rows sum to less than zero. Quadratic elements
/// leave a few such rows beside a wall.
inline constexpr double scaledShare = 0.1;
/// Jacobi sweeps that improve a guess at that vector.
inline constexpr int sweeps = 20;
/// Shells have six unknowns at a node, and few methods have more.
inline constexpr int largestBlock = 8;
/// The rows of this share of the nodes must reach the same nodes. Entries that happen to be zero
/// spoil the others.
inline constexpr double alikeShare = 0.75;
/// A field is a constraint if its Schur complement adds this share to its diagonal.
inline constexpr double constraintShare = 0.05;

}  // namespace Ifpack2RSAI::structure
