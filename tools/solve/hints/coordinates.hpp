#pragma once

// Files of coordinates, which have a row or a column for each node, and may number the nodes too.
// Both functions are collective. A fault is the same io::InputError on every rank.

#include <Tpetra_CrsGraph_fwd.hpp>
#include <Tpetra_MultiVector_fwd.hpp>

#include "io/system_io.hpp"
#include "solve/hints/hint_sources.hpp"

namespace Ifpack2RSAI::cli {

using Coordinates = Teuchos::RCP<Tpetra::MultiVector<double>>;

/// For the nodes of a matrix with that pattern. Without a block size, the file's length gives one.
Coordinates readCoordinates(const HintSources& sources, const Tpetra::CrsGraph<>& pattern,
                            io::Notes& notes);

/// For the columns of a discrete gradient.
Coordinates readCoordinatesOfColumns(const std::string& path,
                                     const Teuchos::RCP<const Tpetra::Map<>>& nodes,
                                     io::Notes& notes);

}  // namespace Ifpack2RSAI::cli
