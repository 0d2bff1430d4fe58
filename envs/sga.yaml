channels:
  - conda-forge
  - bioconda
dependencies:
  - sga=0.10.15
  - abyss=2.3.10
  - bwa=0.7.19
  - samtools=1.21
