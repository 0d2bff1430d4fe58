"""The thresholds of CAST, with the paper's values."""

from dataclasses import dataclass

from spantig.options.checks import check_range


@dataclass(frozen=True)
class Thresholds:
    """`haplotype_length` is 0.1% of the draft by default. docs/refinement.md explains each."""

    min_base_quality: int = 20
    min_mapping_quality: int = 30
    max_read_difference: float = 0.1
    max_suspicious: float = 0.1
    max_depth_ratio: float = 1.8
    min_spread: float = 0.2
    haplotype_length: int | None = None
    significance: float = 0.01
    gap_length: int = 50

    def __post_init__(self) -> None:
        check_range("--min-base-quality", self.min_base_quality, 0, 93)
        check_range("--min-mapping-quality", self.min_mapping_quality, 0, 255)
        check_range("--max-read-difference", self.max_read_difference, 0, 1)
        check_range("--max-suspicious", self.max_suspicious, 0, 1)
        check_range("--max-depth-ratio", self.max_depth_ratio, 1, 1000)
        check_range("--min-spread", self.min_spread, 0, 1)
        if self.haplotype_length is not None:
            check_range("--haplotype-length", self.haplotype_length, 1, 10**10)
        check_range("--significance", self.significance, 1e-12, 0.5)
        check_range("--gap-length", self.gap_length, 1, 1_000_000)
