# shellcheck shell=bash
# For the scripts beside this one: ending with an error message.

fail() {
  echo "error: $1" >&2
  exit 1
}
