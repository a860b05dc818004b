#include "sparse/halo.hpp"

namespace Ifpack2RSAI {
namespace {

std::vector<Index> ghostsOf(const Numbering& numbering) {
  std::vector<Index> all(numbering.ghosts().size());
  std::iota(all.begin(), all.end(), numbering.ownCount());
  return all;
}

std::vector<int> sortByOwner(const Numbering& numbering, std::vector<Index>& ghosts) {
  const auto ownerOf = [&](Index l) { return numbering.addressOf(l).owner; };
  const auto hasNone = [&](Index l) { return ownerOf(l) < 0; };
  ghosts.erase(std::remove_if(ghosts.begin(), ghosts.end(), hasNone), ghosts.end());
  std::sort(ghosts.begin(), ghosts.end(),
            [&](Index a, Index b) { return std::pair(ownerOf(a), a) < std::pair(ownerOf(b), b); });
  std::vector<int> owners(ghosts.size());
  std::transform(ghosts.begin(), ghosts.end(), owners.begin(), ownerOf);
  return owners;
}

}  // namespace

Halo::Halo(const Numbering& numbering, std::vector<Index> wanted)
    : ghosts(std::move(wanted)),
      toOwners(numbering.comm(), sortByOwner(numbering, ghosts)),
      ownCount(numbering.ownCount()),
      size(numbering.size()),
      isAlone(numbering.comm().getSize() == 1) {
  std::vector<GlobalIndex> names;
  for (const Index ghost : ghosts) names.push_back(numbering.globalOf(ghost));
  for (const GlobalIndex name : toOwners.forward(names)) {
    served.push_back(numbering.ownership().localOf(name));
  }
  ghostsOnDevice = toArray(ghosts);
  servedOnDevice = toArray(served);
}

Halo::Halo(const Numbering& numbering) : Halo(numbering, ghostsOf(numbering)) {}

}  // namespace Ifpack2RSAI
