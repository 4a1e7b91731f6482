#!/usr/bin/env bash
# Builds the image and runs it, with no Docker engine and no registry.
# Needs root, buildah and debootstrap. The base image comes from the mirror that apt uses.
set -euo pipefail
cd "$(dirname "$0")/.."
python=$(realpath -s "${PYTHON:-$(command -v python3)}")
work=$(mktemp -d)
chmod 755 "$work"
trap '[ -z "${server:-}" ] || kill "$server" 2>/dev/null; rm -rf --one-file-system "$work"' EXIT
export STORAGE_DRIVER=vfs BUILDAH_ISOLATION=chroot
buildah=(buildah --root "$work/storage" --runroot "$work/run")

echo "Making a base image"
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Codename: bookworm' | sed -n 1p)
debootstrap --variant=minbase --include=python3,python3-venv bookworm "$work/root" "$mirror" >/dev/null
base=$("${buildah[@]}" from scratch)
"${buildah[@]}" add -q "$base" "$work/root" / >/dev/null
"${buildah[@]}" commit -q --rm "$base" localhost/base >/dev/null

echo "Building"
mkdir "$work/context"
git ls-files -co --exclude-standard -z | xargs -0 cp --parents -t "$work/context"
"$python" -m pip download -q -d "$work/context/wheels" -r requirements.txt hatchling
"${buildah[@]}" build -q --format docker -t localhost/lexgp \
  --build-arg BASE_IMAGE=localhost/base --build-arg PIP_NO_INDEX=1 "$work/context"

echo "Running"
install -d -o 10001 "$work/store"
port=$("$python" -c 'from tests.servers import free_port; print(free_port())')
container=$("${buildah[@]}" from localhost/lexgp)
run=("${buildah[@]}" run -v "$work/store:/var/lib/lexgp" -e LEXGP_HOST=127.0.0.1 -e "LEXGP_PORT=$port")
inside() { "${run[@]}" -e "STREAMLIT_SERVER_BASE_URL_PATH=${sub_path:-lexgp}" "$container" -- "$@"; }
configured() {
  "${buildah[@]}" inspect --type image localhost/lexgp |
    "$python" -c "import json, sys; print(*json.load(sys.stdin)['Docker']['config']$1, sep='\n')"
}
mapfile -t command < <(configured "['Cmd']")
mapfile -t health < <(configured "['Healthcheck']['Test'][1:]")

[ "$(inside id -u)" = 10001 ]
if inside "${health[@]}" 2>/dev/null; then echo "Healthy with no server" >&2; exit 1; fi
inside sh -c 'echo $$ >"$LEXGP_HOME/pid"; exec "$@"' sh "${command[@]}" >"$work/log" 2>&1 &
job=$!
for _ in $(seq 60); do inside "${health[@]}" 2>/dev/null && break; sleep 1; done
server=$(cat "$work/store/pid")
inside "${health[@]}"
if sub_path=elsewhere inside "${health[@]}"; then echo "Healthy on the wrong path" >&2; exit 1; fi

inside lexgp solve >"$work/plan"
grep -q "All 5 system goals are met" "$work/plan"
inside lexgp solve -o /var/lib/lexgp/briefing.pdf
[ "$(head -c 4 "$work/store/briefing.pdf")" = %PDF ]
inside python3 -c '
from lexgp_core.library import Library, Store
from lexgp_core.planning.loading import default_study
Library(Store()).save(default_study(), "From the image")'
inside lexgp backup /var/lib/lexgp/copy.sqlite
grep -q "From the image" "$work/store/copy.sqlite"

kill -TERM "$server"
wait "$job"
server=
if grep -q Traceback "$work/log"; then cat "$work/log" >&2; exit 1; fi
echo "The image passed."
