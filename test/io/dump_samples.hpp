#pragma once

// One small system in the binary formats, written here from each format's description.

#include <string>
#include <vector>

namespace Ifpack2RSAI::io::test {

/// A is [4.5 0 0.5; -1.25 3 0; 0 0 2], and b is (1.5, 0, -2).
namespace sample {

enum class Scalars { doubles, floats, complexDoubles };

std::string petscMatrix(int indexBytes = 4, Scalars scalars = Scalars::doubles);
std::string petscDenseMatrix();
std::string petscVector(int indexBytes = 4, Scalars scalars = Scalars::doubles);

/// For one rank, whose rows start at `first`.
std::string hypreMatrix(long first);
std::string hypreVector(long first);

std::string npyMatrix();
std::string npzMatrix();

std::string mat4File();

/// Version 5, with A sparse, and b beside it in a struct if `isInStruct`.
std::string matFile(bool isInStruct, bool isCompressed);

/// All of them, as seeds for fuzzing.
std::vector<std::string> all();

}  // namespace sample
}  // namespace Ifpack2RSAI::io::test
