#!/usr/bin/env bash
# Snakemake runs this once in the new environment, from the root of the clone.
set -euo pipefail
python -m pip install --constraint constraints.txt .
