#pragma once

// The names under which our preconditioners and MueLu take what an application knows.

namespace Ifpack2RSAI::cli {

inline constexpr const char* blockSizeKey = "number of equations";
inline constexpr const char* userDataKey = "user data";  ///< The sublist of the following.
inline constexpr const char* coordinatesKey = "Coordinates";
inline constexpr const char* nullSpaceKey = "Nullspace";
inline constexpr const char* fieldsKey = "BlockNumber";
inline constexpr const char* gradientKey = "D0";

}  // namespace Ifpack2RSAI::cli
