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
(($(wc -c <"$checkout/target/lesion-node.tar") < 120000000)) || { echo "The archive is above 120 MB" >&2; exit 1; }
demo lesion-node

# The archive's libraries are trimmed, so what only some studies load is tried too: FFmpeg, and the fonts for other scripts.
mkdir jpeg-ls
for image in "lesion-node demo"/scanner/flair/000[1-3].dcm; do
  dcmcjpls "$image" "jpeg-ls/${image##*/}"
done
lesion-node/lesion-node convert jpeg-ls jpeg-ls.nii
fonts=$(for jar in lesion-node/lib/ph-fonts-*.jar; do jar --list --file "$jar"; done)
for font in $(grep -o '[A-Za-z/-]*\.ttf"' "$checkout/src/main/java/org/lesionnode/report/canvas/Typeface.java" | tr -d '"'); do
  grep -q "$font" <<<"$fonts" || { echo "The archive lacks $font" >&2; exit 1; }
done

# Every link of the manual leads to a file of the archive.
while IFS=: read -r page link; do
  [[ -e $(dirname "$page")/${link:2} ]] || { echo "$page links to ${link:2}, which the archive lacks" >&2; exit 1; }
done < <(grep -r --include='*.md' -oE '\]\([^)#:]+[)#]' lesion-node | sed 's/[)#]$//')

mkdir other-machine
printf '#!/bin/sh\ncase $1 in -s) echo "$SYSTEM" ;; *) echo "$MACHINE" ;; esac\n' >other-machine/uname
chmod +x other-machine/uname
refusal() { ! SYSTEM=$1 MACHINE=$2 PATH=$work/other-machine:$PATH lesion-node/lesion-node --version 2>&1; }
refusal FreeBSD amd64 | grep 'is not supported'
refusal Darwin arm64 | grep 'this archive is for'

if [[ ${1:-} == --clone ]]; then
  git clone --quiet "file://$checkout" clone
  demo clone
  # The node stamps each result with its time of issue.
  dcmodify --no-backup --ignore-missing-tags --erase ContentDate --erase ContentTime {lesion-node,clone}" demo"/pacs/*.dcm
  diff --brief --recursive "lesion-node demo/pacs" "clone demo/pacs"
  echo "Both gave the same results."
fi
