# shellcheck shell=bash
# An apt with lists of its own, which fetches without root and leaves the system as it is.
# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# private_apt FOLDER WRITER empties the folder, has WRITER put source lists into the folder that it
# is given, and sets $apt_options. Downloads belong in FOLDER/download.
private_apt() {
  local work=$1 write_lists=$2
  rm -rf "$work"
  mkdir -p "$work"/{parts,lists/partial,cache,download}
  "$write_lists" "$work/parts"
  apt_options=(-o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$work/parts"
    -o "Dir::State::Lists=$work/lists" -o Dir::State::Status=/dev/null -o "Dir::Cache=$work/cache")
  # A third party's repository may offer no sources, which is no reason to stop.
  apt-get "${apt_options[@]}" update >"$cache/source-lists.log" 2>&1 || true
}

own_sources() {
  local list
  for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [[ -f $list ]] || continue
    sed -E 's/^deb[[:space:]]/deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"$1/${list##*/}"
  done
}

unstable_packages() {
  local mirror keys=/usr/share/keyrings/debian-archive-keyring.gpg
  mirror=$(debian_mirror)
  echo "deb [check-valid-until=no signed-by=$keys] $mirror unstable main" >"$1/unstable.list"
}
