# shellcheck shell=bash
# For the scripts beside this one: the platforms of a release. The release workflow has a runner for each.
# shellcheck disable=SC2034 # Those scripts use the variable.
release_targets=(
  x86_64-unknown-linux-gnu
  aarch64-unknown-linux-gnu
  aarch64-apple-darwin
  x86_64-apple-darwin
  x86_64-pc-windows-msvc
)
