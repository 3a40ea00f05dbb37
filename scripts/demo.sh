#!/usr/bin/env bash
# demo.sh FOLDER: shortcut a deep graph there, and then publish it to a database.
set -euo pipefail

scripts=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1"
python "$scripts/../data/history.py" 200000 >"$1/history.tsv"
cd "$1"
newest=$(head -n 1 history.tsv | cut -f 1)

show() {
    echo "\$ $1"
    eval "$1" 2>&1
}
farthest="--source $newest --hops | cut -f 2 | sort -n | tail -n 1"

echo "history.tsv is a made-up history of 200,000 commits. Hops from the newest to the farthest:"
show "reach set history.tsv $farthest"
echo
echo "Add shortcuts, and check that each one stands for a path:"
show "reach shortcut history.tsv --output shortcuts.tsv"
show "wc -l history.tsv shortcuts.tsv"
show "reach verify shortcut history.tsv shortcuts.tsv"
echo
echo "The same commits are reached, now within this many hops:"
show "cat history.tsv shortcuts.tsv | reach set $farthest"
echo
echo "Publish the history to SQLite, which then needs no recursion:"
rm -f history.sqlite
show "reach publish history.tsv history.sqlite --name commits"
python "$scripts/demo_sql.py" history.tsv history.sqlite
