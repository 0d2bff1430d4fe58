#!/usr/bin/env bash
# Snakemake runs a copy of this once in the new environment. The workflow says where the clone is.
set -euo pipefail
cd "${SPANTIG_SOURCE:-.}"
# Not the clone's build/, which may be read-only, or in use by another compiler.
build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
python -m pip install --constraint constraints.txt --config-settings "build-dir=$build" .
