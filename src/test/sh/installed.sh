#!/usr/bin/env bash
# Runs the demo as a user would: from the archive that `mvn package` left, unpacked outside the checkout, and with
# --clone also from a clone of the last commit. Both lie in a path with a space.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/../../.." && pwd)
work=$(mktemp -d -t "lesion node.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"

demo() {
  "$work/$1/lesion-node" demo --output "$work/$1 demo"
  for result in seg sr pdf report-image overlay-0001; do
    [[ -s "$work/$1 demo/pacs/$result.dcm" ]] || { echo "The demo of $1 gave no $result" >&2; exit 1; }
  done
}

tar -xf "$checkout/target/lesion-node.tar"
for part in "$checkout"/models/*/manifest.json "$checkout"/{models/training/pyproject.toml,systemd/*,config/*,routes/*}; do
  cmp "$part" "lesion-node/${part#"$checkout"/}"
done
demo lesion-node

if [[ ${1:-} == --clone ]]; then
  git clone --quiet "file://$checkout" clone
  demo clone
  diff --brief --recursive "lesion-node demo/pacs" "clone demo/pacs"
  echo "Both gave the same bytes."
fi
