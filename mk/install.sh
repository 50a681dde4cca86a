#!/bin/sh
# Usage: install.sh install|uninstall PROGRAM..., with the variables that mk/install.mk passes.
# Both actions walk one list, so they cannot differ.
set -eu
umask 022
action=$1
shift

# A shell leaves the ~ of PREFIX=~/x alone in some modes, and a pkg-config file needs whole paths.
absolute() {
    case $1 in
    /* | '') printf '%s' "$1" ;;
    '~' | '~/'*) printf '%s' "$HOME${1#?}" ;;
    *) printf '%s' "$PWD/$1" ;;
    esac
}

root=$(absolute "$DESTDIR")
prefix=$(absolute "$PREFIX")
bin=$(absolute "$BINDIR")
lib=$(absolute "$LIBDIR")
include=$(absolute "$INCLUDEDIR")
data=$(absolute "$DATADIR")
package=$(absolute "$PYTHONDIR")/ecflux

# put MODE SOURCE TARGET
put() {
    if [ "$action" = install ]; then
        install -D -m "$1" "$2" "$root$3"
    else
        rm -f "$root$3"
    fi
}

# put_link NAME TARGET
put_link() {
    rm -f "$root$2"
    [ "$action" = uninstall ] || ln -s "$1" "$root$2"
}

# put_tree FOLDER SOURCE...: FOLDER is ours alone, but a user's own files in it are kept.
put_tree() {
    folder=$1
    shift
    files=$(find "$@" -type f ! -name '*.so' ! -name '*.o' ! -name '*.mod')
    printf '%s\n' "$files" | while IFS= read -r file; do
        put 644 "$file" "$folder/$file"
    done
    [ "$action" = install ] || [ ! -d "$root$folder" ] || find "$root$folder" -type d -empty -delete
}

# What the manual links to outside docs/, which goes beside it so that the links hold.
linked_files() {
    {
        grep -oh '](\.\./[^)#]*' docs/*.md | cut -c 6-
        grep -oh '](\([^)#:]*\)[)#]' README.md | sed 's/^..//; s/.$//; /^docs\//d; /^$/d'
    } | sort -u
}

escaped() {
    printf '%s' "$1" | sed "s/[ \\\\\"'#]/\\\\&/g"
}

# A folder under the prefix is written through it, so that the tree can be moved.
pc_folder() {
    case $1 in
    "$prefix"/*) printf '${prefix}%s' "$(escaped "${1#"$prefix"}")" ;;
    *) escaped "$1" ;;
    esac
}

pkg_config_file() {
    cat <<END
prefix=$(escaped "$prefix")
libdir=$(pc_folder "$lib")
includedir=$(pc_folder "$include")

Name: ecflux
Description: Entropy-conservative solver of the Euler equations for any equation of state
Version: $VERSION
Requires.private: $PC_REQUIRES
Cflags: -I\${includedir}
Libs: -L\${libdir} -lecflux
Libs.private: $PC_LIBS
END
}

pc_file=$(mktemp)
trap 'rm -f "$pc_file"' EXIT
pkg_config_file >"$pc_file"

for program in "$@"; do
    put 755 "$BUILD/$program" "$bin/$program"
    put 644 "$BUILD/$program.1" "$data/man/man1/$program.1"
done
for header in src/include/*.h bindings/fortran/ecflux.f90; do
    put 644 "$header" "$include/${header##*/}"
done
put 644 "$BUILD/libecflux-public.a" "$lib/libecflux.a"
put 755 "$BUILD/libecflux.so.$VERSION" "$lib/libecflux.so.$VERSION"
put_link "libecflux.so.$VERSION" "$lib/$SONAME"
put_link "$SONAME" "$lib/libecflux.so"
put 644 "$pc_file" "$lib/pkgconfig/ecflux.pc"
for file in bindings/python/ecflux/*.py bindings/python/ecflux/py.typed; do
    put 644 "$file" "$package/${file##*/}"
done
put_link "$(realpath -ms --relative-to="$package" "$lib")/$SONAME" "$package/$SONAME"
if [ "$action" = uninstall ] && [ -d "$root$package" ]; then
    rm -rf "$root$package/__pycache__"
    rmdir --ignore-fail-on-non-empty "$root$package"
fi
put_tree "$data/ecflux" cases fluids examples
put_tree "$data/doc/ecflux" README.md docs $(linked_files)

if [ -z "$root" ] && [ "$(id -u)" -eq 0 ]; then
    $LDCONFIG || echo "Run ldconfig, so that programs find the shared library." >&2
fi
echo "ecflux $VERSION: ${action}ed at $root$prefix"
