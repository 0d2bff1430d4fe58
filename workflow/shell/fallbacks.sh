# Where an aligner is not installed, its build from PyPI stands in.

command -v bwa >/dev/null || bwa() { "$SPANTIG_PYTHON" -m spantig.fallbacks.bwa "$@"; }
command -v minimap2 >/dev/null || minimap2() { "$SPANTIG_PYTHON" -m spantig.fallbacks.minimap2 "$@"; }

# Debian has these under other names.
command -v SOAPdenovo-127mer >/dev/null || SOAPdenovo-127mer() { soapdenovo2-127mer "$@"; }
command -v sga-bam2de.pl >/dev/null || sga-bam2de.pl() { sga-bam2de "$@"; }
