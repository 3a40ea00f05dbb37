#!/usr/bin/env bash
# Install Debian's Chromium and its driver for the browser tests, unless they are there.
set -euo pipefail

if command -v chromium >/dev/null && command -v chromedriver >/dev/null; then exit; fi
if ! command -v apt-get >/dev/null; then
    echo "the browser tests need chromium and chromedriver; install them and try again" >&2
    exit 1
fi
apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
[ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
"${apt[@]}" update
"${apt[@]}" install --no-install-recommends chromium chromium-driver fonts-dejavu-core >/dev/null
