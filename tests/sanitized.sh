# Builds the core with AddressSanitizer and UBSan, and runs its tests. `make test-sanitized` calls this.

set -euo pipefail
python=$PWD/.venv/bin/python
target=$PWD/build/sanitized/packages
rm -rf "$target"
"$python" -m pip install --quiet --disable-pip-version-check --no-deps --target "$target" . \
  -Cbuild-dir=build/sanitized/cmake -Ccmake.define.SPANTIG_SANITIZE=ON -Cinstall.strip=false

# -S keeps out the editable install's import hook, which would find the usual core.
PYTHONPATH=$target:$("$python" -c 'import site; print(*site.getsitepackages(), sep=":")')
# The runtime must come first, and needs the C++ library at once. Python itself leaks by design.
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)"
export PYTHONPATH LD_PRELOAD ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc
"$python" -S -c 'from spantig import _core; assert b"__asan_init" in open(_core.__file__, "rb").read()'

# One process for each list, since xdist's workers would start without -S.
run() { "$python" -S -m pytest --quiet --capture=sys -p no:cacheprovider $(printf 'tests/test_%s.py ' "$@"); }
run fuzzing repeats graph tiles pairs screening mapping ceiling read_sets &
first=$!
status=0
run pdr algorithms extend_kernels refine_kernels resolve_properties simulate_pairs polish_kernels || status=$?
wait $first && exit $status
