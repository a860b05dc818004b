# shellcheck shell=bash
# Paths, messages and package installation, shared by the scripts.
# Everything goes to standard error, so that `scripts/solve --json` prints JSON alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ifpack2-rsai
export root cache

say() { printf '== %s\n' "$*" >&2; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 2
}

# Runs a command with its output in a log, and shows the end of the log if it fails.
logged() {
  local log=$1
  shift
  mkdir -p "$(dirname "$log")"
  "$@" >"$log" 2>&1 || {
    tail -n 60 "$log" >&2
    die "'$1' failed; the whole log is $log"
  }
}

# One compiler for each core, but no more than memory bears: a Tpetra file can take 2 GB.
build_jobs() {
  awk -v cores="$(nproc)" '/^MemTotal/ {
    fit = int($2 / 2500000); if (fit < 1) fit = 1; print (fit < cores ? fit : cores) }' /proc/meminfo
}

install_packages() {
  local package missing=() as_root=()
  command -v dpkg-query >/dev/null ||
    die "these scripts need Debian's packages; elsewhere, build with CMake (docs/integration.md)"
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID == 0)); then
    say "Installing with apt-get: ${missing[*]}"
  else
    command -v sudo >/dev/null || die "there is no sudo; as root, run: apt-get install ${missing[*]}"
    say "Installing with sudo apt-get, which may ask for your password: ${missing[*]}"
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq >&2 || say "apt-get update failed; trying with the lists at hand"
  logged "$cache/apt.log" "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends "${missing[@]}"
}

# Debian 12 has neither scikit-fem nor nanobind, so this puts them where tools/testbed/applications.py
# and scripts/test look. Neither is compiled, and one copy serves any version of Python.
fetch_python_packages() {
  local folder=$cache/python fem=12.0.2 nanobind=3.1.0
  [[ ! -d $folder/scikit_fem-$fem.dist-info || ! -d $folder/nanobind-$nanobind.dist-info ]] || return 0
  install_packages python3-pip ca-certificates
  say "Installing scikit-fem $fem and nanobind $nanobind from PyPI into $folder"
  # Made elsewhere, so that an interrupted run leaves nothing that looks finished.
  rm -rf "$folder.partial"
  logged "$cache/pip.log" /usr/bin/python3 -m pip install --no-deps --only-binary :all: \
    --target "$folder.partial" "scikit-fem==$fem" "nanobind==$nanobind"
  # The user may have put gmsh there too.
  mkdir -p "$folder"
  rm -rf "$folder"/{skfem,nanobind} "$folder"/{scikit_fem,nanobind}-*.dist-info
  mv "$folder.partial"/{skfem,nanobind} "$folder.partial"/*.dist-info "$folder"
  rm -rf "$folder.partial"
}

# Prints the Debian mirror that the system's own sources name.
debian_mirror() {
  local query=(apt-get indextargets --format "\$(REPO_URI)" 'Origin: Debian' 'Label: Debian') mirror
  mirror=$("${query[@]}" | grep -m 1 -E '^(https?|mirror\+file):') || true
  # Debian's cloud images keep their mirrors in a file.
  local file=${mirror#*:}
  [[ $mirror != mirror+file:* ]] || mirror=$(grep -m 1 -oE '^https?:\S+' "${file%/}") || true
  [[ $mirror ]] || die "apt knows no Debian mirror over HTTP: see its sources, and run apt-get update"
  echo "$mirror"
}

allow_mpi_as_root() {
  if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
}
