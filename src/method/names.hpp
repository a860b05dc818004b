#pragma once

#include <array>

namespace Ifpack2RSAI {

/// The methods of MLRSAI. Each has a file of that name in this folder.
enum class MethodId {
  automatic,
  definite,
  graph,
  adaptive,
  edges,
  ties,
  penalty,
  schur,
  reservoir,
  upwind,
  saddle,
  richSaddle,
  waves,
  nodal,
  pairwise,
  plainPairwise,
  smoother,
  rsai,
  direct
};

/// As "mlrsai: method" and the statistics spell them, in the same order.
inline constexpr std::array methodNames = {
    "auto",     "definite",       "graph",    "adaptive", "edges",       "ties",  "penalty",
    "schur",    "reservoir",      "upwind",   "saddle",   "saddle-rich", "waves", "nodal",
    "pairwise", "pairwise-plain", "smoother", "rsai",     "direct"};

inline const char* nameOf(MethodId method) {
  return methodNames.at(static_cast<std::size_t>(method));
}

}  // namespace Ifpack2RSAI
