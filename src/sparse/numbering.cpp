#include "sparse/numbering.hpp"

#include <numeric>

#include "core/gather.hpp"

namespace Ifpack2RSAI {

std::vector<GlobalIndex> startsOfRanks(const Comm& comm, Index own) {
  std::vector<GlobalIndex> starts(comm.getSize() + 1, 0);
  const GlobalIndex count = own;
  Teuchos::gatherAll(comm, 1, &count, comm.getSize(), &starts[1]);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

Contiguous::Contiguous(const Comm& ranks, std::vector<GlobalIndex> starts,
                       std::optional<Index> count)
    : Ownership(ranks), starts_(std::move(starts)) {
  indices.first = starts_[comm.getRank()];
  indices.ownCount =
      count ? *count : static_cast<Index>(starts_[comm.getRank() + 1] - indices.first);
}

Index Contiguous::localOf(GlobalIndex global) const {
  const GlobalIndex l = global - indices.first;
  return l >= 0 && l < indices.ownCount ? static_cast<Index>(l) : noIndex;
}

std::vector<int> Contiguous::ownersOf(const std::vector<GlobalIndex>& globals) const {
  std::vector<int> owners(globals.size());
  std::transform(globals.begin(), globals.end(), owners.begin(), [&](GlobalIndex global) {
    return std::upper_bound(starts_.begin(), starts_.end(), global) - starts_.begin() - 1;
  });
  return owners;
}

Numbering Numbering::fresh(const std::vector<Address>& ghosts) const {
  Numbering numbering(ownership_);
  for (const Address& ghost : ghosts) numbering.enter(ghost);
  return numbering;
}

GlobalIndices Numbering::indices() const {
  std::vector<GlobalIndex> globals(ghosts_.size());
  for (Offset g = 0; g < globals.size(); ++g) globals[g] = ghosts_[g].global;
  GlobalIndices all = ownership_->indices;
  all.ghosts = toArray(globals);
  return all;
}

Index& Numbering::slotOf(GlobalIndex global) {
  const Offset mask = slots_.size() - 1;
  Offset slot = static_cast<std::uint64_t>(global) * 0x9E3779B97F4A7C15U >> 32 & mask;
  while (slots_[slot] != noIndex && ghosts_[slots_[slot]].global != global)
    slot = (slot + 1) & mask;
  return slots_[slot];
}

Index Numbering::enterGhost(const Address& address) {
  if (slots_.size() <= 3 * ghosts_.size()) {
    slots_.assign(std::max<Offset>(64, 2 * slots_.size()), noIndex);
    for (Offset g = 0; g < ghosts_.size(); ++g) slotOf(ghosts_[g].global) = static_cast<Index>(g);
  }
  Index& place = slotOf(address.global);
  if (place == noIndex) {
    ghosts_.push_back(address);
    place = static_cast<Index>(ghosts_.size()) - 1;
  }
  return ownCount() + place;
}

Renumbering Numbering::enterGhosts(const std::vector<Address>& ghosts) {
  std::vector<Index> numbers(ghosts.size());
  for (Offset g = 0; g < ghosts.size(); ++g) numbers[g] = enter(ghosts[g]);
  return {ownCount(), toArray(numbers)};
}

std::vector<Index> Numbering::enterAll(const std::vector<GlobalIndex>& globals) {
  std::vector<Index> numbers(globals.size());
  std::vector<GlobalIndex> foreign;
  for (Offset t = 0; t < globals.size(); ++t) {
    numbers[t] = ownership_->localOf(globals[t]);
    if (numbers[t] == noIndex) foreign.push_back(globals[t]);
  }
  const std::vector<int> owners = ownership_->ownersOf(foreign);
  for (Offset t = 0, f = 0; t < globals.size(); ++t) {
    if (numbers[t] == noIndex) numbers[t] = enter({globals[t], owners[f++]});
  }
  return numbers;
}

Array<Index> Numbering::enterAll(const Array<GlobalIndex>& globals) {
  const GlobalIndex first = ownership_->indices.first, end = first + ownCount();
  auto numbers = tabulated<Index>(
      "enterOwn", globals.size(), KOKKOS_LAMBDA(Offset t) {
        return globals(t) >= first && globals(t) < end ? globals(t) - first : noIndex;
      });
  if (comm().getSize() == 1) return numbers;
  const Array<Index> foreign = indicesWhere(
      "findForeign", sizeOf(globals),
      KOKKOS_LAMBDA(Index t) { return numbers(t) == noIndex && globals(t) >= 0; });
  scatter(enterAll(gathered(globals, foreign)), numbers, foreign);
  return numbers;
}

}  // namespace Ifpack2RSAI
