# For the scripts beside this one: finding programs, and installing Debian packages and Rust targets.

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

add_python() {
  python3 -c 'import ensurepip' 2>/dev/null || install python3 python3-venv
}

add_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
  cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
}

# Fails if Rust lacks the target's standard library, and rustup cannot fetch it.
add_rust_target() {
  [ -d "$(rustc --print target-libdir --target "$1")" ] || rustup target add "$1"
}

# Debian's Rust can build the standard library for any target, from its source.
install_debian_rust() {
  local packages=(rustc-web cargo-web rust-web-src)
  dpkg -s "${packages[@]}" >/dev/null 2>&1 || install "${packages[@]}"
}
