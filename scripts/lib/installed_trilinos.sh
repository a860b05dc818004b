# shellcheck shell=bash
# Configuring against a Trilinos that the user has installed, for scripts/test --trilinos.
# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# find_config PREFIX PACKAGE prints the package's CMake file, or fails.
find_config() {
  local file
  for file in "$1"/{lib,lib64,lib/*-linux-*}/cmake/"$2/$2Config.cmake"; do
    [[ ! -f $file ]] || { echo "$(cd "${file%/*}" && pwd -P)/${file##*/}" && return; }
  done
  return 1
}

# recorded NAME prints what Trilinos has recorded of its own build. CMake cannot be asked, since it
# must be told the compiler before it reads any package.
recorded() {
  sed -nE "s/^\s*set\(Ifpack2_$1\s+(\"(.*)\"|\[\[(.*)\]\])\s*\)\s*$/\2\3/Ip" "$ifpack2_config" | tail -n 1
}

# first_program NAME... prints the path of the first that can be run, or fails.
first_program() {
  local name
  for name; do
    [[ $name ]] && type -P -- "$name" && return
  done
  return 1
}

# MPI's compiler wrappers call nvcc only when the environment says so, which Trilinos does not record.
choose_nvcc_wrapper() {
  local prefix=$1 compiler=$2 wrapper=$1/bin/nvcc_wrapper
  [[ -x $wrapper ]] || return 0
  grep -qsx '#define KOKKOS_ENABLE_CUDA' "$prefix"/include/{,*/}KokkosCore_config.h || return 0
  [[ ! $("$compiler" --version 2>&1) =~ nvcc|nvc\+\+|clang ]] || return 0
  export OMPI_CXX=${OMPI_CXX:-$wrapper} MPICH_CXX=${MPICH_CXX:-$wrapper}
}

# read_trilinos PREFIX sets $ifpack2_config, and $trilinos_options for CMake.
read_trilinos() {
  local prefix cxx cc launcher
  [[ -d $1 ]] || die "there is no Trilinos in $1, which is not a folder"
  prefix=$(realpath -- "$1")
  if ! ifpack2_config=$(find_config "$prefix" Ifpack2); then
    ! find_config "$prefix" Trilinos >/dev/null ||
      die "the Trilinos in $1 has no Ifpack2; build it with -DTrilinos_ENABLE_Ifpack2=ON"
    die "there is no Trilinos in $1: no cmake/Ifpack2/Ifpack2Config.cmake is in its lib, lib64 or lib/ARCH." \
      "Give the CMAKE_INSTALL_PREFIX of Trilinos"
  fi

  # A Trilinos from a package may name a compiler that only the packager had.
  cxx=$(first_program "$(recorded CXX_COMPILER)" "${CXX:-}") ||
    die "this Trilinos was built with '$(recorded CXX_COMPILER)', which is not here;" \
      "set CXX to a compiler that suits it, such as the mpicxx of its MPI"
  trilinos_options=("-DIfpack2_DIR=${ifpack2_config%/*}" "-DCMAKE_CXX_COMPILER=$cxx"
    "-DCMAKE_CXX_FLAGS=$(recorded CXX_FLAGS)${CXXFLAGS:+ $CXXFLAGS}")
  if cc=$(first_program "$(recorded C_COMPILER)" "${CC:-}"); then
    trilinos_options+=("-DCMAKE_C_COMPILER=$cc")
  fi
  # CMake looks for MPI beside the launcher, where the compiler does not bring it.
  if launcher=$(first_program "$(recorded MPI_EXEC)" "${cxx%/*}/mpiexec"); then
    trilinos_options+=("-DMPIEXEC_EXECUTABLE=$launcher")
  fi
  # The system's hypre is linked to the system's MPI, and a program cannot have two.
  [[ $launcher -ef /usr/bin/mpiexec ]] || trilinos_options+=(-DHYPRE_LIBRARY=OFF)
  choose_nvcc_wrapper "$prefix" "$cxx"
}

# A machine with its own Trilinos may not be Debian, or may have these libraries from elsewhere.
install_where_possible() {
  if command -v dpkg-query >/dev/null; then
    (install_packages "$@") || say "Going on with what is installed; CMake will name what it lacks"
  fi
  (fetch_python_packages) || say "Going on without scikit-fem, which the tests on finite elements need"
}

# configure_for_trilinos [CMAKE OPTION...] sets $build. CMake keeps the compilers and libraries that
# it has once found, so the folder is emptied when Trilinos is another, or was installed again.
configure_for_trilinos() {
  local identity generator=()
  build=$root/build-installed
  identity=$(printf '%s\n' "${trilinos_options[@]}" "${OMPI_CXX:-}" "${MPICH_CXX:-}" && cksum <"$ifpack2_config")
  if [[ ! -f $build/trilinos.txt || $(<"$build/trilinos.txt") != "$identity" ]]; then
    [[ ! -d $build ]] || say "Emptying build-installed/, which was configured for another Trilinos"
    rm -rf "$build"
    mkdir "$build"
    echo "$identity" >"$build/trilinos.txt"
  fi
  [[ -f $build/CMakeCache.txt ]] || ! command -v ninja >/dev/null || generator=(-G Ninja)
  logged "$build/configure.log" cmake -S "$root" -B "$build" "${generator[@]}" "${trilinos_options[@]}" "$@"
}
