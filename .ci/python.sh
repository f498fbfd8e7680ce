# shellcheck shell=bash
# For the scripts beside this one: Python, and tools from PyPI.

# Prints the folder in which a virtual environment keeps its programs.
programs_of() {
  if [ -d "$1/Scripts" ]; then echo "$1/Scripts"; else echo "$1/bin"; fi
}

# Installs these tools under target/, and puts them on the PATH, together with `python`.
use_python_tools() {
  local environment="$PWD/target/python-tools"
  if [ ! -x "$(programs_of "$environment")/pip" ]; then
    # On Windows, Python is often there only as `python`.
    python3 -m venv "$environment" || python -m venv "$environment" || {
      echo "error: this needs Python 3.10 or later, with venv (on Debian, python3-venv)" >&2
      exit 1
    }
  fi
  PATH="$(programs_of "$environment"):$PATH"
  python -m pip install --quiet --disable-pip-version-check --constraint .ci/constraints.txt "$@"
}
