#pragma once

#include "core/gather.hpp"
#include "core/table.hpp"
#include "sparse/numbering.hpp"

namespace Ifpack2RSAI {

/// Some ghosts, and the Tpetra::Distributor that leads from them to their owners. Kernels pack and
/// unpack, and only the messages pass through the host. All members are collective.
struct Halo {
  /// Ghosts that no rank owns are passed over.
  Halo(const Numbering& numbering, std::vector<Index> wanted);
  /// For all the ghosts that are known now.
  explicit Halo(const Numbering& numbering);

  /// Gives the ghosts their owners' values, of which each index has `width`.
  template <class T>
  void update(const Array<T>& array, Offset width = 1) const {
    if (isAlone) return;
    scatter(toOwners.reverse(gathered(array, servedOnDevice, width), width), array, ghostsOnDevice,
            width);
  }

  /// Adds the ghosts' values to their owners', in the order of the ranks.
  template <class T>
  void addToOwners(const Array<T>& array, Offset width = 1) const {
    if (isAlone) return;
    const std::vector<T> came = toOwners.forward(gathered(array, ghostsOnDevice, width), width);
    std::vector<Index> targets = served;
    std::sort(targets.begin(), targets.end());
    targets.erase(std::unique(targets.begin(), targets.end()), targets.end());
    const Array<Index> at = toArray(targets);
    std::vector<T> sums = gathered(array, at, width);
    for (Offset s = 0; s < served.size(); ++s) {
      const Offset t =
          std::lower_bound(targets.begin(), targets.end(), served[s]) - targets.begin();
      for (Offset v = 0; v < width; ++v) sums[t * width + v] += came[s * width + v];
    }
    scatter(sums, array, at, width);
  }

  /// A copy of the own rows of a table, with those of the ghosts after them.
  template <class T>
  Table<T> withGhosts(const Table<T>& own) const {
    if (own.width == 0) return own;
    const Offset width = own.width;
    Table<T> all{own.width, extended(own.values, ownCount * width, size * width)};
    update(all.values, width);
    return all;
  }

  std::vector<Index> ghosts;  ///< By owner.
  Distributor toOwners;
  std::vector<Index> served;  ///< The own indices that other ranks want, in the order of arrival.
  Array<Index> ghostsOnDevice, servedOnDevice;
  Index ownCount, size;  ///< Of the numbering.
  bool isAlone;          ///< Whether there is one rank.
};

}  // namespace Ifpack2RSAI
