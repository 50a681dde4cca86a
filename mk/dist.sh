#!/bin/sh
# Packs the source as FOLDER/NAME.tar.gz. Usage: dist.sh NAME FOLDER
# It takes the files that git tracks, as they are now, so that no stray file is published. The same
# files give the same bytes.
set -eu
name=$1
tarball=$2/$1.tar.gz
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/$name"

if [ -e .git ]; then
    commit=$(git rev-parse --verify HEAD)
    time=$(git log -1 --format=%ct)
    git diff --quiet HEAD || commit=$commit-dirty
    [ -z "$(git ls-files --others --exclude-standard)" ] ||
        echo "Files that git does not track are left out of the tarball." >&2
    git ls-files -z >"$stage/files"
    echo "$commit" >"$stage/$name/.commit"
else
    # An exported tree, whose .commit goes along if it has one.
    time=$(date -r Makefile +%s)
    find . \( -path ./build -o -path "./$2" -o -path ./reports/out \) -prune -o ! -type d -print0 \
        >"$stage/files"
fi

tar -cf "$stage/tree.tar" --ignore-failed-read --null -T "$stage/files"
tar -xf "$stage/tree.tar" -C "$stage/$name"
tar -cf "$stage/$name.tar" -C "$stage" --sort=name --owner=0 --group=0 --numeric-owner \
    --mode=u+rw,go=rX --mtime="@${SOURCE_DATE_EPOCH:-$time}" "$name"
gzip -9n "$stage/$name.tar"
mv "$stage/$name.tar.gz" "$tarball"
echo "$tarball"
