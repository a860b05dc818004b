#pragma once

#include <cstdint>
#include <limits>
#include <string>

#include "io/formats/entries.hpp"

namespace Ifpack2RSAI::io::limits {

constexpr std::int64_t rows = std::numeric_limits<std::int32_t>::max();
constexpr std::int64_t rightHandSides = 100'000;
constexpr std::size_t lineBytes = std::size_t{1} << 27;
constexpr std::size_t commentBytes = 8192;
constexpr std::size_t parameterFileBytes = std::size_t{1} << 24;
constexpr std::size_t parameterListDepth = 100;

/// Above this size, a matrix needs an entry for every second row. Memory for the rows is taken
/// only after the entries are read, so a short file cannot claim much of it.
constexpr std::int64_t rowsWithoutEntries = 1'000'000;

/// The bytes that this machine and this process's control group allow.
double memoryOfThisMachine();

/// Each throws an InputError if what is claimed exceeds a limit, or `memory` bytes.
void checkMatrix(const Header& header, double memory);
void checkRightHandSide(const Header& header, double memory);

}  // namespace Ifpack2RSAI::io::limits
