# shellcheck shell=bash
# For the scripts beside this one: what the packages for this machine are called.
# shellcheck disable=SC2034 # Those scripts use the variables.

package_id=$(cargo pkgid)
version=${package_id##*[#@]}
target=$(rustc --print host-tuple)

# `cargo binstall` looks for an archive of this name, and in it for a folder of the same name.
name="esorun-$target-v$version"
case $target in
  *-windows-*) archive="$name.zip" archive_format=zip binary=esorun.exe ;;
  *) archive="$name.tar.gz" archive_format=gztar binary=esorun ;;
esac
