# Building a commit aside, for the scripts of this folder. Nothing here writes to the work tree or
# to git's own files.

refuse() {
    echo "$0: $*" >&2
    exit 2
}

# commit_of REF
commit_of() {
    git rev-parse --git-dir >/dev/null 2>&1 || refuse "this needs git, and a git checkout"
    git rev-parse --verify --quiet --end-of-options "$1^{commit}" ||
        refuse "'$1' is not a commit of this repository"
}

# export_commit COMMIT FOLDER. The file .commit names the commit to the build, and is written last.
export_commit() {
    git cat-file -e "$1:./bench/main.c" 2>/dev/null ||
        refuse "commit $1 is older than ecflux-bench, so it cannot be timed"
    rm -rf "$2"
    mkdir -p "$2"
    git archive --output "$2.tar" "$1"
    tar -x -f "$2.tar" -C "$2" --exclude .commit
    rm "$2.tar"
    echo "$1" >"$2/.commit"
}

# build_in FOLDER. A warning must not stop an old commit that a newer compiler builds.
build_in() {
    MAKEFLAGS=$(printf '%s' "${MAKEFLAGS:-}" | sed 's/ --jobserver-[^ ]*//') \
        "${MAKE:-make}" -C "$1" -j"$(nproc)" BUILD=build WERROR= build/ecflux-bench >"$1.log" 2>&1 || {
        tail -n 20 "$1.log" >&2
        echo "$0: the build in $1 failed; all its output is in $1.log" >&2
        exit 3
    }
}

# base_program BUILD COMMIT prints the path of that commit's ecflux-bench. The build is kept for the
# next comparison, and the lock lets two comparisons share it.
base_program() (
    folder=$1/bench-base/$2
    mkdir -p "$1/bench-base"
    exec 9>"$folder.lock"
    flock 9
    [ -s "$folder/.commit" ] || export_commit "$2" "$folder"
    echo "Building $2 in $1/bench-base" >&2
    build_in "$folder"
    echo "$folder/build/ecflux-bench"
)
