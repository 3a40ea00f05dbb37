#!/usr/bin/env bash
# check-install.sh DIST PYTHON [WAY...]: install reach as a user would, and run it.
# Each WAY gets a clean environment outside the checkout: wheel and sdist (both from the folder
# DIST), git (the last commit) and serial (the sdist, without OpenMP). It is run with no extra,
# and then with all of them.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
dist=$(cd "$1" && pwd)
python=$("$2" -c 'import sys; print(sys.executable)')
shift 2
[ $# -gt 0 ] || set -- wheel sdist git serial
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH REACH_OPENMP
"$python" "$checkout/data/history.py" 50000 >history.tsv
newest=$(head -n 1 history.tsv | cut -f 1)

for way; do
    "$python" -m venv "$way"
    pip=("$way/bin/python" -m pip --quiet --disable-pip-version-check)
    case $way in
    wheel)
        # A wheel fits one Python. For any other, make one from the sdist.
        tag=$("$python" -c 'import sys; print("cp%d%d" % sys.version_info[:2])')
        compgen -G "$dist/*-$tag-*.whl" >/dev/null ||
            "${pip[@]}" wheel --no-deps --wheel-dir "$dist" "$dist"/*.tar.gz
        "${pip[@]}" install "$dist"/*-"$tag"-*.whl
        ;;
    sdist) "${pip[@]}" install --no-cache-dir "$dist"/*.tar.gz ;;
    git) "${pip[@]}" install "git+file://$checkout" ;;
    serial) REACH_OPENMP=0 "${pip[@]}" install --no-cache-dir "$dist"/*.tar.gz ;;
    *) echo "unknown way: $way" >&2 && exit 2 ;;
    esac

    "$way/bin/python" - "$way" <<'PYTHON'
import sys
from importlib.resources import files

from reachcli.core.run import OPENMP

assert OPENMP == (sys.argv[1] != "serial"), f"OpenMP is {'on' if OPENMP else 'off'}"
for name in "py.typed", "core/run.pyi", "view/page/index.html":
    assert files("reachcli").joinpath(name).is_file(), f"{name} is not installed"
PYTHON
    for job in shortcut scc "tree --source $newest"; do
        read -r command options <<<"$job"
        "$way/bin/reach" "$command" history.tsv $options --threads 2 --output "$way.$command"
        "$way/bin/reach" verify "$command" history.tsv "$way.$command" $options --quiet
        cmp "$way.$command" "$1.$command"
    done

    # The installed reachcli meets this requirement, so pip only adds what the extras need.
    "${pip[@]}" install "reachcli[database,draw,excel,parquet,spark]"
    "$way/bin/python" -c "import psycopg, python_calamine, reachcli.spark, reachcli.view.server"
    "$way/bin/reach" convert history.tsv --output "$way.parquet"
    "$way/bin/reach" publish "$way.parquet" "$way.duckdb"
    "$way/bin/reach" convert "$checkout/data/packages.csv" --output "$way.svg"
    grep -q "<svg" "$way.svg"
    echo "ok: $way, $("$python" --version), $("$way/bin/reach" --version)"
done
