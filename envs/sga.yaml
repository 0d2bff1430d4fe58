channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - sga=0.10.15
  - abyss=2.3.10
  - bwa=0.7.19
  - samtools=1.21
  - pysam=0.22.1
