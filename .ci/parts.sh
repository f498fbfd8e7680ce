# shellcheck shell=bash
# For the scripts beside this one: the scripts that make up `.ci/run`. The CI workflow has a job for each.
# shellcheck disable=SC2034 # Those scripts use the variable.
parts=(check-scripts check-licences quick ignored-tests other-builds vscode arm64 packaged web)
