# shellcheck shell=bash
# For the scripts beside this one: ending with an error message, and saying what is left out.

fail() {
  echo "error: $1" >&2
  exit 1
}

# `.ci/run` gathers these lines in the file that SKIPPED names, and repeats them at its end.
skip() {
  echo "skipped: $1" | tee -a "${SKIPPED:-/dev/null}"
}
