# For the scripts beside this one: finding programs, and installing Debian packages.

install() {
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update
  "${as_root[@]}" apt-get install -y "$@"
}

has_any() {
  for program in "$@"; do
    command -v "$program" >/dev/null && return
  done
  return 1
}
